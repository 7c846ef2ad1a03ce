"""500 tablets while a report is computed or a large import runs, against the workers idle.

A ratio means nothing where the machine cannot keep up even with its workers idle. Then that is
reported, and the rest is measured with half as many tablets.
"""

import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

from benchmarks.installing import SIZES, Installation, Stack
from benchmarks.measuring import Comparison
from benchmarks.tablets import Seat
from benchmarks.ward import Waits, Ward

TABLETS, FEWEST = 500, 50
SECONDS = 20
MOST_RATIO = 2
KEEPS_UP = 250
"""Milliseconds, at the 95th percentile."""


def run(stack: Stack) -> Iterator[Comparison]:
    for patients in SIZES:
        with stack.installation(patients) as site:
            yield from _compare(site, patients)


def _compare(site: Installation, patients: int) -> Iterator[Comparison]:
    """Without a report worker the baseline is truly idle: each form sent makes reports stale."""
    responses, waiting = 20 * patients, 300 + patients // 10
    seated = site.call("benchmarks.seating.seat", TABLETS + waiting, TABLETS)
    ward = Ward(site.port, (Seat(**each) for each in seated), TABLETS)
    before = site.call("benchmarks.seating.answers_stored")
    with site.running("web", "scoring", "scheduler"):
        site.call("benchmarks.seating.wait_for_seal")
        while _is_swamped(idle := _for_a_while(ward)) and len(ward.tablets) > 2 * FEWEST:
            work = f"{len(ward.tablets)} tablets, {patients:,} patients, workers idle"
            yield Comparison(work, idle, "", None, f"under {KEEPS_UP} ms, no errors", False)
            ward.halve()
        tablets = f"{len(ward.tablets)} tablets, {patients:,} patients"
        yield _row(f"{tablets}, while reports are computed", _while_reporting(site, ward), idle)
        importing = _while_importing(site, ward, responses)
        yield _row(f"{tablets}, while {responses:,} responses are imported", importing, idle)
    if (added := site.call("benchmarks.seating.answers_stored") - before) < ward.answers:
        sys.exit(f"{ward.answers} answers were acknowledged, and {added} are stored.")


def _for_a_while(ward: Ward) -> Waits:
    return ward.answer_until(lambda seconds: seconds > SECONDS)


def _is_swamped(waits: Waits) -> bool:
    return waits.errors > 0 or waits.percentile(95) > KEEPS_UP


def _while_reporting(site: Installation, ward: Ward) -> Waits:
    with site.running("reports"):
        site.call("benchmarks.burdens.wait_for_report")
        waits = _for_a_while(ward)
        if not site.call("benchmarks.burdens.is_reporting"):
            sys.exit("The reports were done before the tablets were.")
    return waits


def _while_importing(site: Installation, ward: Ward, responses: int) -> Waits:
    """From its first row to its last."""
    site.call("benchmarks.burdens.upload", responses)
    with site.running("reports"), ThreadPoolExecutor() as watcher:
        site.call("benchmarks.burdens.wait_for_import", "running")
        stored = watcher.submit(site.call, "benchmarks.burdens.wait_for_import", "done")
        waits = ward.answer_until(lambda seconds: stored.done() and seconds > 0)
        stored.result()
    return waits


def _row(work: str, busy: Waits, idle: Waits) -> Comparison:
    ratio = busy.percentile(95) / idle.percentile(95)
    holds = ratio <= MOST_RATIO and not busy.errors + idle.errors
    return Comparison(work, busy, idle, ratio, f"≤ {MOST_RATIO}, no errors", holds)
