"""The command line of each of Candor's processes, for `candor serve` and for containers alike."""

import os
import socket
import sys

from candor.operations.tls import Certificate
from config.connections import CONNECTIONS

APPLICATION = "config.wsgi:application"
CELERY = "celery --quiet --app config.celery"
WORKER = f"{CELERY} worker --without-gossip --without-mingle --without-heartbeat"
BACKGROUND = {
    "scoring": f"{WORKER} --queues quick --hostname quick@%h --pool solo",
    "reports": f"{WORKER} --queues reports --hostname reports@%h --concurrency 2",
    "scheduler": f"{CELERY} beat",
}
ENVIRONMENT = {
    # Small matrices gain nothing from threads, which would take the cores from patients.
    "OPENBLAS_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    # Django's checks would have each worker import every view, which slows its start.
    "CELERY_SKIP_CHECKS": "1",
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


def background(process: str) -> list[str]:
    from django.conf import settings

    yielding = ["nice", "-n", str(settings.REPORT_NICENESS)] if process == "reports" else []
    return yielding + _module(BACKGROUND[process])


def environment() -> dict[str, str]:
    return {**ENVIRONMENT, **os.environ}


def _module(arguments: str) -> list[str]:
    # -P keeps the working directory, which may hold another `config`, off the path.
    return [sys.executable, "-P", "-m", *arguments.split()]
