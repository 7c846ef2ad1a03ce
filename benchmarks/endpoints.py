"""The outcomes report's table: of a real trial against R, and of a very large simulated one."""

import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from benchmarks.analysing import CASES
from benchmarks.measuring import CANDOR, Comparison, cost_of
from questionnaires import library

R_SECONDS, MOST_RATIO = 134, 0.05
"""The processor time stated for the case's own script, with mmrm and rbmi. It is not run here."""
PATIENTS, TIMEPOINTS = 5000, 12
MOST_SECONDS, MOST_MEGABYTES = 60, 1000
OUTCOMES = ("--report", "outcomes")


def run() -> Iterator[Comparison]:
    if CASES.is_dir():
        yield _antidepressant()
    else:
        print(f"Not measured: the real trial needs the cases in {CASES}.", file=sys.stderr)
    yield _large()


def _antidepressant() -> Comparison:
    files = ("instrument.yaml", "answers.csv", "plan.yaml")
    instrument, answers, plan = (CASES / "endpoints" / "antidepressant" / file for file in files)
    seconds = cost_of(CANDOR, "analyse", instrument, answers, "--plan", plan, *OUTCOMES).processor
    work, ratio = "antidepressant's endpoints, in processor time, against R", seconds / R_SECONDS
    times = f"{seconds:.1f} s", f"{R_SECONDS} s"
    return Comparison(work, *times, ratio, f"≤ {MOST_RATIO}", ratio <= MOST_RATIO)


def _large() -> Comparison:
    with TemporaryDirectory() as scratch:
        simulated().to_csv(answers := Path(scratch) / "answers.csv", index=False)
        cost = cost_of(CANDOR, "analyse", "qlq-c30", answers, *OUTCOMES, runs=1)
    work = f"outcomes of {PATIENTS:,} patients at {TIMEPOINTS} timepoints on the QLQ-C30"
    found = f"{cost} ({cost.processor:.1f} s of processor)"
    holds = cost.seconds < MOST_SECONDS and cost.megabytes < MOST_MEGABYTES
    return Comparison(work, found, "", None, f"{MOST_SECONDS} s, {MOST_MEGABYTES} MB", holds)


def simulated() -> pd.DataFrame:
    """Simulate answers. At each visit 4% drop out, 8% of forms are missed and 2% of items blank."""
    rng, shape = np.random.default_rng(1), (PATIENTS, TIMEPOINTS)
    patient, time = np.indices(shape)
    burden = rng.normal(size=(PATIENTS, 1)) + 0.3 * rng.normal(size=shape).cumsum(axis=1)
    is_gone = ((rng.random(shape) < 0.04) & (time > 0)).cumsum(axis=1) > 0
    kept = (time == 0) | (~is_gone & (rng.random(shape) > 0.08))
    rows = pd.DataFrame({"patient": patient[kept], "timepoint": time[kept]})
    rows["arm"] = np.where(rows["patient"] % 2, "B", "A")
    instrument = library.builtin("qlq-c30")
    for item in instrument.item:
        top = len(instrument.kind(item).options)
        answers = (top / 2 + 0.6 * burden[kept] + rng.normal(0, 0.7, len(rows))).round()
        rows[item] = pd.Series(answers.clip(1, top), dtype="Int8").mask(
            rng.random(len(rows)) < 0.02
        )
    return rows
