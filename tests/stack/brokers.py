"""The queue of files, with the same ways to break it as `tests.services.Redis` has."""

import shutil
from contextlib import AbstractContextManager, suppress
from pathlib import Path
from uuid import uuid4

from tests.servers import eventually


class Files(AbstractContextManager):
    url = ""

    def __init__(self, home):
        self.folder = Path(home) / "queue"

    def __exit__(self, *_):
        pass

    def empty(self):
        with suppress(FileNotFoundError):
            shutil.rmtree(self.folder.rename(self.folder.with_name(uuid4().hex)))

    def stop(self):
        """A file where the folder should be takes no message."""

        def block():
            self.empty()
            self.folder.touch()
            return self.folder.is_file()

        eventually(block)

    def start(self):
        self.folder.unlink()
