"""`candor analyse` against R, on the acceptance cases that are kept beside the repository."""

import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import CANDOR, Comparison, cost_of, in_time

CASES = Path(__file__).parents[2] / "shared" / "cases"
MOST_RATIOS = {"promis-anxiety": 0.1, "ds14": 1, "state-anxiety": 1}


def run() -> Iterator[Comparison]:
    if not CASES.is_dir() or not shutil.which("Rscript"):
        print(f"Not measured: analyse needs R, and the cases in {CASES}.", file=sys.stderr)
        return
    for name, most in MOST_RATIOS.items():
        files = ("instrument.yaml", "answers.csv", "plan.yaml")
        instrument, answers, plan = (CASES / "analyse" / name / file for file in files)
        candor = cost_of(CANDOR, "analyse", instrument, answers, "--plan", plan)
        r = cost_of("Rscript", CASES / "reference.R", instrument, answers, plan, runs=1)
        yield in_time(f"analyse {name}, against R", candor, r, most)
