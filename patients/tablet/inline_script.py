"""The script that is part of every patient's page, so that it arrives whenever the page does.

If the network drops before the other scripts arrive, it keeps the device following the server.
"""

from functools import cache
from pathlib import Path

from django.contrib.staticfiles import finders

FILES = ("patient/early.js", "patient/plain.js")


@cache
def source() -> str:
    return "".join(Path(str(finders.find(name))).read_text(encoding="utf-8") for name in FILES)
