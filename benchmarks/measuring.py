"""The time and memory of a whole process, and a figure beside its baseline."""

import os
import subprocess
import sys
import time
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile

CANDOR = Path(sys.executable).with_name("candor")


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    megabytes: float
    processor: float = 0
    """Seconds of processor time, which other work on the machine affects less."""

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.megabytes:.0f} MB"


@dataclass(frozen=True)
class Comparison:
    """One row of the table that the benchmarks print."""

    work: str
    candor: object
    baseline: object
    ratio: float | None
    target: str
    holds: bool

    def __str__(self) -> str:
        ratio = "" if self.ratio is None else f"{self.ratio:.2f}"
        holds = "yes" if self.holds else "no"
        cells = self.work, self.candor, self.baseline, ratio, self.target, holds
        return f"| {' | '.join(map(str, cells))} |"


def in_time(
    work: str, candor: Cost, baseline: Cost, most: float, *, megabytes: int | None = None
) -> Comparison:
    ratio = candor.seconds / baseline.seconds
    target = f"≤ {most}, under {megabytes} MB" if megabytes else f"≤ {most}"
    fits = megabytes is None or candor.megabytes < megabytes
    return Comparison(work, candor, baseline, ratio, target, ratio <= most and fits)


def cost_of(
    *command: str | Path, runs: int = 3, environment: Mapping[str, str] | None = None
) -> Cost:
    """Run a command several times, discard its output, and return the median cost."""
    return sorted(_run(command, environment) for _ in range(runs))[runs // 2]


def _run(command: tuple[str | Path, ...], environment: Mapping[str, str] | None) -> Cost:
    with TemporaryFile() as output, TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=errors, env=environment)  # noqa: S603
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            errors.seek(0)
            sys.exit(f"{command[0]} failed:\n{errors.read().decode(errors='replace')}")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return Cost(seconds, megabytes, usage.ru_utime + usage.ru_stime)
