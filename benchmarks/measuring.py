"""The time and memory of a whole process, and a figure beside its baseline."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile

CANDOR = Path(sys.executable).with_name("candor")


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.megabytes:.0f} MB"


@dataclass(frozen=True)
class Comparison:
    work: str
    candor: Cost
    baseline: Cost
    most_ratio: float
    most_megabytes: float = float("inf")

    @property
    def ratio(self) -> float:
        return self.candor.seconds / self.baseline.seconds

    @property
    def holds(self) -> bool:
        return self.ratio <= self.most_ratio and self.candor.megabytes <= self.most_megabytes


def cost_of(*command: str | Path, runs: int = 3) -> Cost:
    """The median run. What the command prints is written to a file, and thrown away."""
    return sorted(_run(command) for _ in range(runs))[runs // 2]


def _run(command: tuple[str | Path, ...]) -> Cost:
    with TemporaryFile() as output, TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=errors)  # noqa: S603
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            errors.seek(0)
            sys.exit(f"{command[0]} failed:\n{errors.read().decode(errors='replace')}")
    return Cost(seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))
