"""Real Candor processes for tests, on loopback."""

import os
import re
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

CANDOR = str(Path(sys.executable).with_name("candor"))
PATIENCE = 120
EAGER_REPORTS = {"CANDOR_REPORT_NICENESS": "0"}
"""Other tests keep the cores busy, so a report worker that yields to them would hardly run."""
SHORT_WAITS = EAGER_REPORTS | {
    "CANDOR_TABLET_FETCH_SECONDS": "3",
    "CANDOR_TABLET_SETTLING_MS": "10",
}
"""Settings for a server whose test is not about these waits."""
UNOPENED_REPORTS_WAIT = {"CANDOR_REPORT_DELAY_SECONDS": "3600"}
"""Computing every report after each change would take more of the processor than the tests."""


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def eventually(probe, what="the condition"):
    """The probe's first true result. The limit only keeps a broken run from hanging."""
    deadline = time.monotonic() + PATIENCE
    while not (found := probe()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.1)
    return found


def descendants(root):
    """Every living process under this one, with its command line."""
    listing = subprocess.check_output(["ps", "-Aww", "-o", "pid=,ppid=,args="], text=True)
    rows = [line.split(None, 2) for line in listing.splitlines()]
    found = {}
    while more := {
        int(pid): command
        for pid, parent, command in rows
        if int(pid) not in found and (int(parent) == root or int(parent) in found)
    }:
        found |= more
    return found


class Server:
    """`candor serve` or `candor demo` in a home of its own, until the `with` block ends."""

    def __init__(self, home, command="serve", candor=CANDOR, options=(), **environment):
        self.home, self.port, self.candor = Path(home), free_port(), candor
        self.home.mkdir(exist_ok=True)
        self.command, self.options = command, options
        self.environment = {**os.environ, "CANDOR_HOME": str(home), **environment}
        for name in ("DJANGO_SETTINGS_MODULE", "PYTHONPATH"):
            self.environment.pop(name, None)
        self.log = self.home / "server.log"
        self.address = f"http://127.0.0.1:{self.port}"

    def __enter__(self):
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                [self.candor, self.command, "--port", str(self.port), *self.options],
                env=self.environment,
                cwd=self.home,
                stdout=log,
                stderr=log,
            )
        try:
            eventually(lambda: "Ctrl-C" in self.output or self.process.poll() is not None)
            assert self.process.poll() is None, self.output
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self.process.send_signal(signal.SIGINT)
        self.process.wait(PATIENCE)

    @property
    def output(self):
        return self.log.read_text()

    @property
    def first_link(self):
        return re.search(r"/join/[\w-]+/", self.output)[0]

    def group_of(self, word):
        """The process that the supervisor started with this word in its command, if it runs."""
        found = descendants(self.process.pid)
        listing = subprocess.check_output(["ps", "-A", "-o", "pid=,pgid="], text=True)
        leaders = {int(pid) for pid, group in map(str.split, listing.splitlines()) if pid == group}
        return next((pid for pid in leaders & found.keys() if word in found[pid]), None)

    def run(self, *arguments):
        """Another `candor` command on the same data."""
        command = [self.candor, *map(str, arguments)]
        done = subprocess.run(command, env=self.environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout


def limit_files(root, size, **runs_as):
    """These processes may write no file past `size`. With 0 it is as if the disk is full."""
    for pid in (root, *descendants(root)):
        done = subprocess.run(["prlimit", f"--pid={pid}", f"--fsize={size}:"], **runs_as)
        assert done.returncode == 0 or not Path(f"/proc/{pid}").exists()
