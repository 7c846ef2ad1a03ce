"""A tablet's requests, as its script makes them. It is light: it shares the server's cores."""

import asyncio
import json
import time
from dataclasses import dataclass
from typing import Any

PATIENCE = 10
"""Seconds, as in `static/patient/outbox.js`."""


class Failure(Exception):
    """The server answered, but not as it should."""


@dataclass(frozen=True)
class Seat:
    cookie: str
    key: str
    taps: list[dict[str, Any]]


class Tablet:
    """A simulated tablet. It keeps its connection open, as a browser does."""

    def __init__(self, port: int, seat: Seat) -> None:
        self.port, self.seat = port, seat
        self.made = self.answers = 0
        self.is_vouched_for = False
        self.streams: tuple[asyncio.StreamReader, asyncio.StreamWriter] | None = None

    @property
    def is_finished(self) -> bool:
        return self.made == len(self.seat.taps)

    async def tap(self) -> None:
        now, number, tap = time.time(), self.made + 1, self.seat.taps[self.made]
        taps = [{"number": number, "at": now, "seconds": 2, **tap}]
        delivery = {"key": self.seat.key, "page": "now", "sent_at": now, "taps": taps}
        receipt = json.loads(await self.ask("POST /answer/taps/", json.dumps(delivery)))
        if receipt["received"] != number:
            raise Failure(receipt)
        self.made, self.answers = number, self.answers + (tap["kind"] == "answer")
        self.is_vouched_for = receipt["is_live"]

    async def ask(self, request: str, body: str = "") -> bytes:
        head = (
            f"{request} HTTP/1.1\r\nHost: clinic.test\r\nCookie: {self.seat.cookie}\r\n"
            "Accept-Encoding: gzip\r\nContent-Type: application/json\r\n"
            f"Content-Length: {len(body)}\r\n\r\n"
        )
        try:
            async with asyncio.timeout(PATIENCE):
                self.streams = self.streams or await asyncio.open_connection("127.0.0.1", self.port)
                reader, writer = self.streams
                writer.write((head + body).encode())
                reply = (await reader.readuntil(b"\r\n\r\n")).decode().lower()
                length = int(reply.partition("content-length:")[2].split()[0])
                content = await reader.readexactly(length)
        except BaseException:
            self.close()
            raise
        if not reply.startswith("http/1.1 200"):
            raise Failure(reply)
        return content

    def close(self) -> None:
        if self.streams:
            self.streams[1].close()
            self.streams = None
