"""500 tablets while a report is computed or a large import runs, against the workers idle."""

import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

from benchmarks.installing import SIZES, Installation, Stack
from benchmarks.measuring import Comparison
from benchmarks.tablets import Seat
from benchmarks.ward import Waits, Ward

TABLETS = 500
SECONDS = 20
MOST_RATIO = 2


def run(stack: Stack) -> Iterator[Comparison]:
    for patients in SIZES:
        with stack.installation(patients) as site:
            yield from _compare(site, patients)


def _compare(site: Installation, patients: int) -> Iterator[Comparison]:
    """Without a report worker the baseline is truly idle: each form sent makes reports stale."""
    responses, waiting = 20 * patients, 400 + patients // 8
    seated = site.call("benchmarks.seating.seat", TABLETS + waiting, TABLETS)
    ward = Ward(site.port, (Seat(**each) for each in seated), TABLETS)
    before = site.call("benchmarks.seating.answers_stored")
    with site.running("web", "scoring", "scheduler"):
        site.call("benchmarks.seating.wait_for_seal")
        idle = ward.answer_until(lambda seconds: seconds > SECONDS)
        with site.running("reports"):
            site.call("benchmarks.burdens.wait_for_report")
            reporting = ward.answer_until(lambda seconds: seconds > SECONDS)
            if not site.call("benchmarks.burdens.is_reporting"):
                sys.exit("The reports were done before the tablets were.")
        yield _row(f"{patients:,} patients’ reports are computed", reporting, idle)
        site.call("benchmarks.burdens.upload", responses)
        with site.running("reports"), ThreadPoolExecutor() as watcher:
            site.call("benchmarks.burdens.wait_for_import", "running")
            stored = watcher.submit(site.call, "benchmarks.burdens.wait_for_import", "done")
            importing = ward.answer_until(lambda seconds: stored.done() and seconds > 0)
            stored.result()
        yield _row(f"{responses:,} responses are imported", importing, idle)
    if (added := site.call("benchmarks.seating.answers_stored") - before) < ward.answers:
        sys.exit(f"{ward.answers} answers were acknowledged, and {added} are stored.")


def _row(work: str, busy: Waits, idle: Waits) -> Comparison:
    ratio = busy.percentile(95) / idle.percentile(95)
    holds = ratio <= MOST_RATIO and not busy.errors + idle.errors
    work = f"95th percentile of {TABLETS} tablets while {work}, against idle workers"
    return Comparison(work, busy, idle, ratio, f"≤ {MOST_RATIO}, no errors", holds)
