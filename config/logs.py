"""Log lines that hold no secret link."""

import logging
import re

SECRET = re.compile(r"(/(?:join|my)/|[?&]code=|candor_(?=[\w-]{40}))[\w-]+")


class Discreet(logging.Formatter):
    """Django names the address of a request that fails, and some addresses are credentials."""

    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s")

    def format(self, record: logging.LogRecord) -> str:
        return SECRET.sub(r"\1…", super().format(record))
