"""The command line of each of Candor's processes, for `candor serve` and for containers alike."""

import os
import resource
import socket
import sys

from config.tls import Certificate

APPLICATION = "config.wsgi:application"
CELERY = "celery --quiet --app config.celery"
WORKER = f"{CELERY} worker --without-gossip --without-mingle --without-heartbeat"
BACKGROUND = {
    "scoring": f"{WORKER} --queues quick --hostname quick@%h --pool solo",
    "reports": f"{WORKER} --queues reports --hostname reports@%h --concurrency 2",
    "scheduler": f"{CELERY} beat",
}
CONNECTIONS = 8192
"""A tablet keeps up to two open, and the web server takes no more than this many."""
ENVIRONMENT = {
    # Small matrices gain nothing from threads, which would take the cores from patients.
    "OPENBLAS_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    # `candor serve` says it once, in place of a paragraph from each worker.
    "PYTHONWARNINGS": "ignore:You're running the worker with superuser privileges",
}


def web(
    host: str, port: int, certificate: Certificate | None = None, application: str = APPLICATION
) -> list[str]:
    command = _module(
        f"granian --interface wsgi --host {socket.getaddrinfo(host, port)[0][4][0]} --port {port} "
        f"--backlog {CONNECTIONS} --blocking-threads 4 --log-level error --no-ws "
        f"--respawn-failed-workers --workers-kill-timeout 2 {application}"
    )
    if certificate:
        command += ["--ssl-certificate", str(certificate.chain), "--ssl-keyfile"]
        command += [str(certificate.key), "--ssl-protocol-min", "tls1.2"]
    return command


def allow_connections() -> None:
    """Each is an open file, of which a process is commonly allowed 1,024 unless it asks."""
    allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = CONNECTIONS + 1024
    if 0 < allowed < wanted:  # no limit reads as -1 on Linux
        resource.setrlimit(resource.RLIMIT_NOFILE, (most if 0 < most < wanted else wanted, most))


def background(process: str) -> list[str]:
    # Patients come first when the cores are short.
    yielding = ["nice", "-n", "15"] if process == "reports" else []
    return yielding + _module(BACKGROUND[process])


def environment() -> dict[str, str]:
    return {**ENVIRONMENT, **os.environ}


def _module(arguments: str) -> list[str]:
    # -P keeps the working directory, which may hold another `config`, off the path.
    return [sys.executable, "-P", "-m", *arguments.split()]
