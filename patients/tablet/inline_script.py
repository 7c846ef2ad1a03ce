"""The script that is part of every patient's page, so that it arrives whenever the page does.

If the network drops before the other scripts arrive, it keeps the device following the server.
"""

from base64 import b64encode
from functools import cache
from hashlib import sha256
from pathlib import Path

from django.contrib.staticfiles import finders

FILES = ("patient/early.js", "patient/plain.js")
HEADER = "Candor-Inline-Script"
"""A view puts the hash here, and the middleware moves it into the content security policy."""


@cache
def source() -> str:
    return "".join(Path(str(finders.find(name))).read_text(encoding="utf-8") for name in FILES)


@cache
def policy_hash() -> str:
    """How a content security policy allows this script, and no other within a page."""
    return f"'sha256-{b64encode(sha256(source().encode()).digest()).decode()}'"
