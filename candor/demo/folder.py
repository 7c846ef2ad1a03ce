"""The demo's own home, apart from real data. Nothing here needs Django, which must start later."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from candor_base.refusal import Refusal
from config import home

MARK = "this-is-a-demo.txt"
# The lock that `candor serve` takes, so that neither runs on a folder that the other holds.
LOCK = "serve"
REAL_SETTINGS = ("DATABASE_URL", "CELERY_BROKER_URL", "CANDOR_SECRET_KEY")


@contextmanager
def empty_home() -> Iterator[None]:
    """Empty the demo's folder, and make it the home of this process and of those it starts."""
    folder = home.folder() / "demo"
    _claim(folder)
    for name in REAL_SETTINGS:
        os.environ.pop(name, None)
    os.environ.update(CANDOR_HOME=str(folder), CANDOR_DEMO="1")
    busy = f"A demo is already running in {folder}. Stop it, or set another CANDOR_HOME."
    with home.lock(LOCK, busy=busy):
        for entry in folder.iterdir():
            if entry.is_dir() and not entry.is_symlink():
                shutil.rmtree(entry)
            elif entry.name not in (MARK, f"{LOCK}.lock"):
                entry.unlink()
        yield


def _claim(folder: Path) -> None:
    try:
        folder.mkdir(mode=0o700, exist_ok=True)
        if not (folder / MARK).is_file() and any(folder.iterdir()):
            raise Refusal(
                f"{folder} holds files that are not a demo’s, and a demo would erase them. "
                "Move that folder, or set another CANDOR_HOME."
            )
        (folder / MARK).write_text("`candor demo` erases this folder each time it starts.\n")
    except OSError as error:
        raise Refusal(
            f"The demo cannot keep its data in {folder}: {error.strerror}. Set CANDOR_HOME."
        ) from None
