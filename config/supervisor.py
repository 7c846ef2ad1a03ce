"""Runs web, workers and beat on one machine, restarts any that dies, and leaves none behind."""

import contextlib
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from http.client import HTTPConnection, HTTPException

from spreadsheets.faults import Refusal

GRACE_SECONDS = 4
READY_SECONDS = 90
REPORT_WORKER = "report worker"
ENVIRONMENT = {
    # Small matrices gain nothing from threads, which would take the cores from patients.
    "OPENBLAS_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    # `run` says it once, in place of a paragraph from each worker.
    "PYTHONWARNINGS": "ignore:You're running the worker with superuser privileges",
}


class Service:
    """A process in a group of its own, so that its children can be stopped with it."""

    def __init__(self, name: str, arguments: str) -> None:
        self.name = name
        # -P keeps the working directory, which may hold another `config`, off the path.
        self.command = [sys.executable, "-P", "-m", *arguments.split()]
        self.start()

    def start(self) -> None:
        self.started = time.monotonic()
        self.process = subprocess.Popen(  # noqa: S603
            self.command,
            stdin=subprocess.DEVNULL,
            stdout=sys.stderr,
            start_new_session=True,
            env={**ENVIRONMENT, **os.environ},
        )
        if self.name == REPORT_WORKER:  # patients come first when the cores are short
            with contextlib.suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, self.process.pid, 5)

    def restart_if_dead(self) -> None:
        if self.process.poll() is not None and time.monotonic() - self.started > 2:
            print(f"The {self.name} stopped. Starting it again.", file=sys.stderr)
            self.signal(signal.SIGKILL)
            self.start()

    def signal(self, number: int) -> None:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self.process.pid, number)


def check_port(host: str, port: int) -> None:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        socket.create_server((host, port), family=family).close()
    except OSError as error:
        reason = os.strerror(error.errno) if error.errno and error.errno > 0 else error.strerror
        raise Refusal(
            f"Candor cannot listen on {host}, port {port}: {reason}. Try another --port or --host."
        ) from None


def run(host: str, port: int, *, when_ready: Callable[[str], None]) -> None:
    """Serve until interrupted. `when_ready` is given the address once it answers."""
    if os.geteuid() == 0:
        print(
            "Candor is running as root. With real data, use an ordinary account.", file=sys.stderr
        )
    stopping = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda *_: stopping.set())
    local = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)  # noqa: S104
    address = f"http://[{local}]:{port}" if ":" in local else f"http://{local}:{port}"
    os.environ["CANDOR_LISTENS_AT"] = address
    services: list[Service] = []
    try:
        services.append(Service("web server", _web(host, port)))
        if _wait_until_healthy(local, port, services[0], stopping):
            services += (Service(name, arguments) for name, arguments in _background().items())
            when_ready(address)
        while not stopping.wait(0.25):
            for service in services:
                service.restart_if_dead()
    finally:
        _stop(services)


def _web(host: str, port: int) -> str:
    return (
        f"granian --interface wsgi --host {socket.getaddrinfo(host, port)[0][4][0]} --port {port} "
        "--blocking-threads 4 --log-level error --no-ws --respawn-failed-workers "
        "--workers-kill-timeout 2 config.wsgi:application"
    )


def _background() -> dict[str, str]:
    celery = "celery --quiet --app config.celery"
    worker = f"{celery} worker --without-gossip --without-mingle --without-heartbeat"
    return {
        "scoring worker": f"{worker} --queues quick --hostname quick@%h --pool solo",
        REPORT_WORKER: f"{worker} --queues reports --hostname reports@%h --concurrency 2",
        "scheduler": f"{celery} beat --scheduler celery.beat.Scheduler",
    }


def _wait_until_healthy(host: str, port: int, web: Service, stopping: threading.Event) -> bool:
    while not stopping.wait(0.1):
        if web.process.poll() is not None or time.monotonic() - web.started > READY_SECONDS:
            raise Refusal("The web server did not start. Its own message is above.")
        with (
            contextlib.suppress(OSError, HTTPException),
            contextlib.closing(HTTPConnection(host, port, timeout=5)) as connection,
        ):
            connection.request("GET", "/health/")
            # Any answer will do: CANDOR_HOSTS may not list the loopback address.
            connection.getresponse()
            return True
    return False


def _stop(services: list[Service]) -> None:
    for service in services:
        service.process.terminate()
    deadline = time.monotonic() + GRACE_SECONDS
    for service in services:
        with contextlib.suppress(subprocess.TimeoutExpired):
            service.process.wait(max(0, deadline - time.monotonic()))
        service.signal(signal.SIGKILL)
        service.process.wait()
