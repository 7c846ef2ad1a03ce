"""Many tablets in use at once, and how long their answers take to be safe."""

import asyncio
import random
import time
from collections import deque
from collections.abc import Awaitable, Iterable
from contextlib import closing
from dataclasses import dataclass, field
from statistics import quantiles

from benchmarks.tablets import Failure, Seat, Tablet

EVERY = 2
"""Seconds between a patient's answers, and between a tablet's asking whom it should show."""
WARMING = 3


@dataclass
class Waits:
    seconds: list[float] = field(default_factory=list)
    errors: int = 0

    def percentile(self, which: int) -> float:
        """Return a percentile of the waits, in milliseconds."""
        return 1000 * quantiles(self.seconds, n=100)[which - 1]

    def __str__(self) -> str:
        longest = f"longest {max(self.seconds):.1f} s"
        return f"{self.percentile(95):,.0f} ms, {longest}, {self.errors:,} errors"


class TabletLoad:
    """Simulated tablets that keep answering. When one patient finishes, the next begins."""

    def __init__(self, port: int, seats: Iterable[Seat], tablets: int) -> None:
        self.port, self.everyone = port, [Tablet(port, seat) for seat in seats]
        self.tablets, self.waiting = self.everyone[:tablets], deque(self.everyone[tablets:])

    @property
    def answers(self) -> int:
        return sum(each.answers for each in self.everyone)

    def answer(self, tablets: int, seconds: float) -> Waits:
        """Answer on this many tablets for a time, while the others lie idle."""
        return asyncio.run(self._answer_all(tablets, seconds))

    async def _answer_all(self, tablets: int, seconds: float) -> Waits:
        self.waits, self.is_open, chance = Waits(), True, random.Random(1)  # noqa: S311
        self.measured_from = time.perf_counter() + WARMING
        async with asyncio.TaskGroup() as group:
            for place in chance.sample(range(len(self.tablets)), tablets):
                group.create_task(self._answer(place, chance.uniform(0, EVERY)))
                group.create_task(self._pulse(place, chance.uniform(0, EVERY)))
            await asyncio.sleep(WARMING + seconds)
            self.is_open = False
        return self.waits

    async def _answer(self, place: int, after: float) -> None:
        """Answer on one tablet. A wait counts from when the tap was due, so a backlog shows."""
        due = time.perf_counter() + after
        while self.is_open:
            await asyncio.sleep(due - time.perf_counter())
            await self._tried(self.tablets[place].tap())
            if due > self.measured_from:
                self.waits.seconds.append(time.perf_counter() - due)
            if self.tablets[place].is_finished:
                self.tablets[place].close()
                self.tablets[place] = self.waiting.popleft()
                await self._tried(self.tablets[place].ask("GET /answer/"))
            due += EVERY
        self.tablets[place].close()

    async def _pulse(self, place: int, after: float) -> None:
        await asyncio.sleep(after)
        with closing(Tablet(self.port, self.tablets[place].seat)) as second_connection:
            while self.is_open:
                tablet = self.tablets[place]
                is_known, tablet.is_vouched_for = tablet.is_vouched_for, False
                if not is_known:
                    second_connection.seat = tablet.seat
                    await self._tried(second_connection.ask("GET /answer/pulse/"))
                await asyncio.sleep(EVERY)

    async def _tried(self, request: Awaitable[object]) -> None:
        try:
            await request
        except (OSError, EOFError, Failure):
            self.waits.errors += 1
