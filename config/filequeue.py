"""Celery's filesystem transport, made safe for several processes.

The stock one shows a file before it has written it. A worker that reads it then loses the message
and dies of the empty JSON. It also needs free disk to read a message, and its folder to stay.
"""

import time
import uuid
from contextlib import suppress
from pathlib import Path
from queue import Empty
from typing import Any

from kombu.transport import filesystem
from kombu.utils.json import dumps, loads

from config import home


class Channel(filesystem.Channel):
    def _put(self, queue: str, payload: Any, **kwargs: Any) -> None:  # type: ignore[override]
        name = Path(self.data_folder_out) / f"{time.time_ns()}_{uuid.uuid4()}"
        unfinished = name.with_suffix(".part")
        name.parent.mkdir(exist_ok=True)
        try:
            unfinished.write_text(dumps(payload), encoding="utf-8")
            unfinished.rename(f"{name}.{queue}.msg")
        finally:
            unfinished.unlink(missing_ok=True)

    def _get(self, queue: str) -> Any:  # type: ignore[override]
        for path in self._messages(queue):
            # Whoever deletes it has it. One that a power cut left unfinished is dropped.
            with suppress(FileNotFoundError, ValueError):
                content = path.read_bytes()
                path.unlink()
                return loads(content)
        raise Empty

    def _size(self, queue: str) -> int:
        return len(self._messages(queue))

    def _messages(self, queue: str) -> list[Path]:
        return sorted(Path(self.data_folder_in).glob(f"*.{queue}.msg"))

    def _queue_bind(self, *binding: Any) -> None:
        with home.lock("queue"):
            super()._queue_bind(*binding)

    def get_table(self, exchange: str) -> Any:
        with home.lock("queue"):
            return super().get_table(exchange)


class Transport(filesystem.Transport):
    Channel = Channel
