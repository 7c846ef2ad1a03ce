"""500 tablets while a report is computed or a large import runs, against the workers idle.

A ratio says little where a machine can hardly keep up even with its workers idle. So each is
measured with half as many tablets too. To keep up is to have no errors, and a 95th percentile
shorter than the time between a tablet's answers.
"""

import sys
from collections.abc import Iterator

from benchmarks.installing import SIZES, Installation, Stack
from benchmarks.measuring import Comparison
from benchmarks.tablet_load import EVERY, TabletLoad, Waits
from benchmarks.tablets import Seat

CROWDS = 500, 250
WAITING = 400
"""Patients who take a tablet when another has finished."""
IMPORTED = 100_000
SECONDS = 15
MOST_RATIO = 2


def run(stack: Stack) -> Iterator[Comparison]:
    for patients in SIZES:
        with stack.installation(patients) as site:
            yield from _compare(site, patients)


def _compare(site: Installation, patients: int) -> Iterator[Comparison]:
    """Measure the waits idle and busy. The idle run has no report worker, so no report starts."""
    seated = site.call("benchmarks.tablet_setup.seat", max(CROWDS) + WAITING, max(CROWDS))
    load = TabletLoad(site.port, (Seat(**each) for each in seated), max(CROWDS))
    before = site.call("benchmarks.tablet_setup.answers_stored")

    def measure() -> list[Waits]:
        return [load.answer(tablets, SECONDS) for tablets in CROWDS]

    with site.running("web", "scoring", "scheduler"):
        site.call("benchmarks.tablet_setup.wait_for_seal")
        idle = measure()
        with site.running("reports"):
            site.call("benchmarks.background_jobs.wait_for_report")
            yield from _rows(f"{patients:,} patients, during reports", measure(), idle)
            site.call("benchmarks.background_jobs.check_reporting")
            site.call("benchmarks.background_jobs.begin_import", IMPORTED)
            yield from _rows(f"{patients:,} patients, during an import", measure(), idle)
            site.call("benchmarks.background_jobs.check_importing")
    if (added := site.call("benchmarks.tablet_setup.answers_stored") - before) < load.answers:
        sys.exit(f"{load.answers} answers were acknowledged, and {added} are stored.")


def _rows(work: str, busy: list[Waits], idle: list[Waits]) -> Iterator[Comparison]:
    for tablets, ours, theirs in zip(CROWDS, busy, idle, strict=True):
        ratio = ours.percentile(95) / theirs.percentile(95)
        keeps_up = not ours.errors + theirs.errors and ours.percentile(95) < 1000 * EVERY
        target, holds = f"≤ {MOST_RATIO}, keeping up", ratio <= MOST_RATIO and keeps_up
        yield Comparison(f"{tablets} tablets, {work}", ours, theirs, ratio, target, holds)
