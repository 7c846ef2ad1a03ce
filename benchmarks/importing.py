"""The longest that a tap waits during a whole import, from its first row to its last."""

import asyncio
import subprocess
import sys
import time
from collections.abc import Callable, Iterator

from benchmarks.installing import STUDY, Stack
from benchmarks.measuring import CANDOR, Comparison
from benchmarks.tablet_load import EVERY, Waits
from benchmarks.tablets import Seat, Tablet

RESPONSES = 100_000
CLINIC = 10
"""One connection sends as many taps as this many tablets would."""
SEATS = 150
IDLE_SECONDS = 10


def run(stack: Stack) -> Iterator[Comparison]:
    with stack.installation() as site:
        site.call("benchmarks.simulating.open_study")
        seats = iter([Seat(**each) for each in site.call("benchmarks.tablet_setup.seat", SEATS, 0)])
        file = site.home / "answers.csv"
        with site.running("web"):
            until = time.monotonic() + IDLE_SECONDS
            idle = asyncio.run(_tap_while(lambda: time.monotonic() < until, site.port, seats))
            for who, instrument in (("new", "qlq-c30"), ("enrolled", "qlq-hn35")):
                site.call("benchmarks.importfile.write", str(file), RESPONSES, instrument)
                command = CANDOR, "import", STUDY, instrument, file, "--column", "date=date"
                began = time.monotonic()
                with site.started(*command) as process:
                    waits = asyncio.run(_tap_while(lambda: _runs(process), site.port, seats))
                work = f"Taps while importing for {who} patients ({time.monotonic() - began:.0f} s)"
                holds = waits.percentile(95) < 1000 * EVERY and not waits.errors
                ratio = waits.percentile(95) / idle.percentile(95)
                yield Comparison(work, waits, idle, ratio, "keeping up", holds)


def _runs(process: subprocess.Popen[bytes]) -> bool:
    if process.poll():
        sys.exit("The import failed.")
    return process.returncode is None


async def _tap_while(goes_on: Callable[[], bool], port: int, seats: Iterator[Seat]) -> Waits:
    waits, tablet = Waits(), Tablet(port, next(seats))
    while goes_on():
        began, made = time.perf_counter(), tablet.made
        while tablet.made == made:
            try:
                await tablet.tap()
            except TimeoutError:  # a tablet sends it again
                waits.errors += 1
        waits.seconds.append(time.perf_counter() - began)
        if tablet.is_finished:
            tablet.close()
            tablet = Tablet(port, next(seats))
        await asyncio.sleep(EVERY / CLINIC)
    tablet.close()
    return waits
