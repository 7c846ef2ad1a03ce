"""The stateful tests, run for far longer than the test suite runs them."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import Comparison

TESTS = Path(__file__).parents[1] / "tests" / "stateful"


def run() -> Iterator[Comparison]:
    """Run each stateful test. A failed history is printed, in the fewest steps that fail."""
    environment = {"CANDOR_HISTORIES": "1000", "CANDOR_SEED": "1", **os.environ}
    for name in ("devices", "records"):
        command = [sys.executable, "-m", "pytest", "--quiet", f"{TESTS}/test_{name}.py"]
        start = time.perf_counter()
        done = subprocess.run(command, env=environment, stdout=sys.stderr, cwd=TESTS.parents[1])  # noqa: S603
        work = f"{int(environment['CANDOR_HISTORIES']):,} histories of {name}"
        minutes = f"{(time.perf_counter() - start) / 60:.0f} min"
        yield Comparison(work, minutes, "", None, "no fault", done.returncode == 0)
