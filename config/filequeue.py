"""Celery's filesystem transport, made safe for several processes.

The stock one shows a file before it has written it. A worker that reads it then loses the message
and dies of the empty JSON.
"""

import time
import uuid
from pathlib import Path
from typing import Any

from kombu.transport import filesystem
from kombu.utils.json import dumps

from config import home


class Channel(filesystem.Channel):
    def _put(self, queue: str, payload: Any, **kwargs: Any) -> None:  # type: ignore[override]
        name = Path(self.data_folder_out) / f"{time.time_ns()}_{uuid.uuid4()}"
        unfinished = name.with_suffix(".part")
        unfinished.write_text(dumps(payload), encoding="utf-8")
        unfinished.rename(f"{name}.{queue}.msg")

    def _queue_bind(self, *binding: Any) -> None:
        with home.lock("queue"):
            super()._queue_bind(*binding)

    def get_table(self, exchange: str) -> Any:
        with home.lock("queue"):
            return super().get_table(exchange)


class Transport(filesystem.Transport):
    Channel = Channel
