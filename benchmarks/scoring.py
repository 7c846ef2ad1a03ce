"""`candor score` on a million rows, against pandas reading them and writing as many scores."""

import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measuring import CANDOR, Comparison, cost_of, in_time

SIMULATE = """
import sys, numpy as np, pandas as pd
chance, rows = np.random.default_rng(1), 1_000_000
answers = pd.DataFrame({"patient": np.arange(rows)})
for number in range(1, 31):
    given = pd.Series(chance.integers(1, 5 if number < 29 else 8, rows), dtype="Int8")
    answers[f"q{number}"] = given.mask(chance.random(rows) < 0.03)
answers.to_csv(sys.argv[1], index=False)
"""
READ_AND_WRITE = """
import sys, pandas as pd
answers = pd.read_csv(sys.argv[1])
scores = (answers.iloc[:, 1:17] - 1) * 100 / 3
scores.insert(0, "patient", answers["patient"])
scores.to_csv(sys.stdout, index=False)
"""


def run() -> Iterator[Comparison]:
    with TemporaryDirectory() as scratch:
        # In a process of its own, since a child's peak memory starts from that of its parent.
        cost_of(sys.executable, "-c", SIMULATE, file := Path(scratch, "million.csv"), runs=1)
        candor = cost_of(CANDOR, "score", "qlq-c30", file)
        pandas = cost_of(sys.executable, "-c", READ_AND_WRITE, file)
    yield in_time("score a million rows, against pandas", candor, pandas, 1.5, megabytes=1000)
