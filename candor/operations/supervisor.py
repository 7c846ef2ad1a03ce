"""Runs web, workers and beat on one machine, restarts any that dies, and leaves none behind."""

import contextlib
import os
import signal
import socket
import ssl
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from http.client import HTTPConnection, HTTPException, HTTPSConnection

from candor.operations import processes
from candor.operations.tls import Certificate
from candor_base.refusal import Refusal

GRACE_SECONDS = 4
READY_SECONDS = 90
NAMES = {"scoring": "scoring worker", "reports": "report worker", "scheduler": "scheduler"}


class Service:
    """A process in a group of its own, so that its children can be stopped with it."""

    def __init__(self, name: str, command: list[str]) -> None:
        self.name, self.command = name, command
        self.start()

    def start(self) -> None:
        self.started = time.monotonic()
        self.process = subprocess.Popen(  # noqa: S603
            self.command,
            stdin=subprocess.DEVNULL,
            stdout=sys.stderr,
            process_group=0,  # not a session: Linux shares cores among those whatever their `nice`
            env=processes.environment(),
        )

    def restart_if_dead(self) -> None:
        if self.process.poll() is not None and time.monotonic() - self.started > 2:
            with contextlib.suppress(OSError):  # the log may be on a disk that is full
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


def run(
    host: str,
    port: int,
    *,
    certificate: Certificate | None = None,
    when_ready: Callable[[str], None],
) -> None:
    """Serve until interrupted. `when_ready` is given the address once it answers."""
    if os.geteuid() == 0:
        print(
            "Candor is running as root. With real data, use an ordinary account.", file=sys.stderr
        )
    stopping = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda *_: stopping.set())
    local = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)  # noqa: S104
    scheme = "https" if certificate else "http"
    address = f"{scheme}://[{local}]:{port}" if ":" in local else f"{scheme}://{local}:{port}"
    probe = _connection(local, port, is_secure=bool(certificate))
    os.environ["CANDOR_LISTENS_AT"] = address
    services: list[Service] = []
    try:
        services.append(Service("web server", processes.web(host, port, certificate)))
        if _wait_until_healthy(probe, services[0], stopping):
            services += (Service(name, processes.background(each)) for each, name in NAMES.items())
            when_ready(address)
        while not stopping.wait(0.25):
            for service in services:
                service.restart_if_dead()
    finally:
        _stop(services)


def _connection(host: str, port: int, *, is_secure: bool) -> HTTPConnection:
    if not is_secure:
        return HTTPConnection(host, port, timeout=5)
    # It asks only whether our own child is up, at an address that the certificate need not name.
    return HTTPSConnection(host, port, timeout=5, context=ssl._create_unverified_context())  # noqa: S323


def _wait_until_healthy(
    connection: HTTPConnection, web: Service, stopping: threading.Event
) -> bool:
    from django.conf import settings

    # CANDOR_HOSTS may not list the loopback address.
    name = next((each.lstrip(".") for each in settings.ALLOWED_HOSTS if each != "*"), "localhost")
    while not stopping.wait(0.1):
        if web.process.poll() is not None or time.monotonic() - web.started > READY_SECONDS:
            raise Refusal("The web server did not start. Its own message is above.")
        with contextlib.suppress(OSError, HTTPException), contextlib.closing(connection):
            connection.request("GET", "/health/", headers={"Host": name})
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
