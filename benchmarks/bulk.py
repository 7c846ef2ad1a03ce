"""Importing, exporting and rescoring 100,000 responses, against 10,000."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.installing import STUDY, HospitalStack, Installation, Stack
from benchmarks.measuring import CANDOR, Comparison, Cost, cost_of
from exchange.exports.formats import FORMATS

SMALL, LARGE = 10_000, 100_000
MOST_TIME, MOST_MEMORY, FEW_MEGABYTES = 12, 2, 500
TARGET = f"≤ {MOST_TIME}; memory ≤ {MOST_MEMORY}, or under {FEW_MEGABYTES} MB"


def run(stack: Stack) -> Iterator[Comparison]:
    with stack.installation() as installation:
        baselines = dict(_costs(installation, SMALL))
    with stack.installation() as installation:
        for work, cost in _costs(installation, LARGE):
            yield _scaling(f"{work}: {LARGE:,} responses, against {SMALL:,}", cost, baselines[work])
        if isinstance(stack, HospitalStack):
            yield _two_workers(installation)


def _costs(installation: Installation, responses: int) -> Iterator[tuple[str, Cost]]:
    """Measure each job once, as a whole process, on what the first import stored."""

    def cost(*command: str | Path) -> Cost:
        return cost_of(*command, runs=1, environment=installation.environment)

    def imported(instrument: str) -> Cost:
        file = installation.home / "answers.csv"
        installation.call("benchmarks.importfile.write", str(file), responses, instrument)
        return cost(CANDOR, "import", STUDY, instrument, file, "--column", "date=date")

    installation.call("benchmarks.simulating.open_study")
    yield "import for new patients", imported("qlq-c30")
    for name, format in FORMATS.items():
        yield (
            f"export as {format.label}",
            cost(CANDOR, "export", STUDY, "qlq-c30", "--format", name),
        )
    rescoring = "benchmarks.correcting.rescore_here", json.dumps([responses])
    yield "rescore", cost(sys.executable, "-m", "benchmarks.remote_call", *rescoring)
    yield "import for enrolled patients", imported("qlq-hn35")


def _scaling(work: str, large: Cost, small: Cost) -> Comparison:
    ratio = large.seconds / small.seconds
    fits = large.megabytes <= MOST_MEMORY * small.megabytes or large.megabytes < FEW_MEGABYTES
    return Comparison(work, large, small, ratio, TARGET, ratio <= MOST_TIME and fits)


def _two_workers(installation: Installation) -> Comparison:
    def rescored_by(workers: int) -> tuple[float, list[int]]:
        with installation.running(*["scoring"] * workers):
            seconds, shares = installation.call("benchmarks.correcting.rescore_by_workers", LARGE)
        return seconds, shares

    (alone, _), (together, shares) = rescored_by(1), rescored_by(2)
    return Comparison(
        f"rescore {LARGE:,} responses with two workers, against one",
        f"{together:.1f} s, in {' and '.join(map(str, shares))} batches",
        f"{alone:.1f} s",
        together / alone,
        "both take batches",
        len(shares) == 2,
    )
