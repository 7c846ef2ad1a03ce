"""The folder in which Candor keeps its database, secret key and queue."""

import fcntl
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from candor_base.refusal import Refusal


def folder() -> Path:
    home = Path(os.environ.get("CANDOR_HOME") or "~/.candor").expanduser().resolve()
    try:
        home.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise Refusal(
            f"Candor cannot keep its data in {home}: {error.strerror}. Set CANDOR_HOME."
        ) from None
    return home


@contextmanager
def lock(name: str, *, busy: str | None = None) -> Iterator[None]:
    """Hold a lock between processes. If it is taken, wait, or refuse with the message `busy`."""
    with (folder() / f"{name}.lock").open("w") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | (fcntl.LOCK_NB if busy else 0))
        except BlockingIOError:
            raise Refusal(busy or "") from None
        yield


def secret_key() -> str:
    path = folder() / "secret-key"
    with lock("secret-key"):
        if not path.exists() or not path.read_text():
            path.touch(mode=0o600)
            path.write_text(secrets.token_urlsafe(50))
        return path.read_text()
