"""Answers saved a second through the tablets' endpoint, against a bare view on the same server."""

import asyncio
import sys
import time
from collections.abc import Iterator
from statistics import median

from benchmarks.installing import SIZES, Installation, Stack
from benchmarks.measuring import Comparison, cost_of
from benchmarks.tablets import Seat, Tablet
from candor.operations import processes

AT_ONCE = 16
ROUNDS = 5
SEATS_A_ROUND = AT_ONCE
LEAST_RATIO = 0.25


def run(stack: Stack) -> Iterator[Comparison]:
    for patients in SIZES:
        with stack.installation(patients) as real:
            candor, bare = _rates(real)
        yield Comparison(
            f"Saving an answer, {patients:,} patients, against a bare view",
            f"{candor:,.0f} a second",
            f"{bare:,.0f} a second",
            candor / bare,
            f"≥ {LEAST_RATIO}",
            candor / bare >= LEAST_RATIO,
        )


def _rates(real: Installation) -> tuple[float, float]:
    """The two servers take turns, after a round that warms each up."""
    seated = real.call("benchmarks.tablet_setup.seat", (1 + ROUNDS) * SEATS_A_ROUND, 0)
    seats = [Seat(**each) for each in seated]
    bare = Installation(real.home, processes.ENVIRONMENT | real.variables)
    cost_of(sys.executable, "-m", "benchmarks.bare", runs=1, environment=bare.environment)
    command = processes.web("127.0.0.1", bare.port, application="benchmarks.bare:application")
    with real.running("web"), bare.started(*command):
        bare.wait_for_web()
        rounds = [
            [asyncio.run(_rate(each.port, seats[n :: 1 + ROUNDS])) for each in (real, bare)]
            for n in range(1 + ROUNDS)
        ]
    given = sum(tap["kind"] == "answer" for seat in seats for tap in seat.taps)
    if (stored := real.call("benchmarks.tablet_setup.answers_stored")) != given:
        sys.exit(f"{given} answers were acknowledged, and {stored} are stored.")
    ours, theirs = zip(*rounds[1:], strict=True)
    return median(ours), median(theirs)


async def _rate(port: int, seats: list[Seat]) -> float:
    """Whole sittings, one tap a request and with no pause, so scoring and alerts are included."""
    waiting = iter(seats)

    async def answer() -> None:
        for seat in waiting:
            tablet = Tablet(port, seat)
            while not tablet.is_finished:
                await tablet.tap()
            tablet.close()

    start = time.perf_counter()
    await asyncio.gather(*(answer() for _ in range(AT_ONCE)))
    return sum(len(seat.taps) for seat in seats) / (time.perf_counter() - start)
