"""Installations of a benchmark's own, on loopback.

This process stays small and starts no Django, since a child's peak memory starts from its parent's.
"""

import json
import os
import shutil
import signal
import socket
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import mkdtemp
from typing import IO, Any

from benchmarks.measuring import CANDOR
from tests.servers import eventually, free_port
from tests.services import PostgreSQL, Redis

ROOT = Path(__file__).parents[1]
STUDY = "head-neck"
USUAL, LARGE = SIZES = 500, 5000
"""Patients, who have about 20 responses each."""


@dataclass
class Installation:
    home: Path
    variables: dict[str, str]
    port: int = field(default_factory=free_port)

    @property
    def environment(self) -> dict[str, str]:
        none_of_the_users = {"DATABASE_URL": "", "CELERY_BROKER_URL": "", "CANDOR_SMTP_URL": ""}
        own = {"CANDOR_HOME": str(self.home), "PYTHONPATH": str(ROOT)}
        return {**os.environ, **none_of_the_users, **own, **self.variables}

    def call(self, function: str, *arguments: object) -> Any:
        """Run `module.function` in a process of its own, with Django on this database."""
        command = [sys.executable, "-m", "benchmarks.remote_call", function, json.dumps(arguments)]
        return json.loads(subprocess.check_output(command, env=self.environment))  # noqa: S603

    @contextmanager
    def running(self, *processes: str) -> Iterator[None]:
        """Run these processes of `candor run`. A name given twice is two processes."""
        with ExitStack() as stack:
            for name in processes:
                stack.enter_context(self.started(CANDOR, "run", name, "--port", str(self.port)))
            if "web" in processes:
                self.wait_for_web()
            yield

    @contextmanager
    def started(self, *command: str | Path) -> Iterator[subprocess.Popen[bytes]]:
        with self._log() as log:
            process = subprocess.Popen(  # noqa: S603
                command, env=self.environment, stdout=log, stderr=log, process_group=0
            )
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()

    def wait_for_web(self) -> None:
        def listens() -> bool:
            with socket.socket() as probe:
                return probe.connect_ex(("127.0.0.1", self.port)) == 0

        eventually(listens, "the web server")

    def _log(self) -> IO[str]:
        return (self.home / "processes.log").open("a")


class Stack:
    """SQLite with the queue of files. A trial of each size is simulated once, and then copied."""

    name = "SQLite"

    def __init__(self, scratch: Path) -> None:
        self.scratch, self.servers = scratch, ExitStack()
        self.trials: dict[int, Installation] = {}

    @contextmanager
    def installation(self, patients: int = 0) -> Iterator[Installation]:
        """Make an installation that is empty, or has a trial of this many patients."""
        if patients and patients not in self.trials:
            self.trials[patients] = self._copy(None)
            responses = self.trials[patients].call("benchmarks.simulating.fill", patients)
            print(f"{self.name}: {patients:,} patients, {responses:,} responses", file=sys.stderr)
        made = self._copy(self.trials.get(patients))
        try:
            yield made
        finally:
            shutil.rmtree(made.home)

    def _copy(self, original: Installation | None) -> Installation:
        home = Path(mkdtemp(dir=self.scratch))
        if original:
            shutil.copytree(original.home, home, dirs_exist_ok=True)
        return Installation(home, {})


class HospitalStack(Stack):
    """PostgreSQL and Redis as they are installed, with every commit flushed to disk."""

    name = "PostgreSQL"

    def __init__(self, scratch: Path) -> None:
        super().__init__(scratch)
        self.postgresql = self.servers.enter_context(PostgreSQL())
        self.redis = self.servers.enter_context(Redis())

    def _copy(self, original: Installation | None) -> Installation:
        made = super()._copy(original)
        like = original and original.variables["DATABASE_URL"].rpartition("/")[2]
        self.redis.empty()
        url = self.postgresql.new_database(like=like)
        made.variables = {"DATABASE_URL": url, "CELERY_BROKER_URL": self.redis.url}
        return made
