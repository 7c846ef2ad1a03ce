"""A PostgreSQL and a Redis of a test's own, on loopback. Neither touches one that runs already."""

import itertools
import os
import pwd
import shutil
import signal
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path

import psycopg
import redis

from tests.servers import PATIENCE, eventually, free_port


def postgresql_programs():
    found = sorted(
        Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda p: float(p.parts[4])
    )
    if found:
        return found[-1].parent
    return Path(subprocess.check_output(["pg_config", "--bindir"], text=True).strip())


class Service:
    """A server that can be stopped and started again, until the `with` block ends."""

    ENDING = signal.SIGKILL

    def __init__(self):
        self.port, self.process, self.runs_as = free_port(), None, {}
        self.folder = Path(tempfile.mkdtemp(prefix="candor-service-"))

    def __enter__(self):
        try:
            self.prepare()
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder)

    def prepare(self):
        pass

    def start(self):
        log = self.folder / "log"
        with log.open("a") as output:
            self.process = subprocess.Popen(
                self.command(), cwd=self.folder, stdout=output, stderr=output, **self.runs_as
            )
        eventually(lambda: self.process.poll() is not None or self.answers())
        assert self.process.poll() is None, log.read_text()

    def stop(self):
        if self.process:
            self.process.send_signal(self.ENDING)
            self.process.wait(PATIENCE)


class PostgreSQL(Service):
    ENDING = signal.SIGQUIT  # at once and with no checkpoint, so the next start is a recovery
    PASSWORD = "only-for-tests"

    def __init__(self, *settings):
        super().__init__()
        self.settings, self.numbers = settings, itertools.count(1)
        if os.geteuid() == 0:  # which PostgreSQL refuses to run as
            nobody = pwd.getpwnam("nobody")
            self.runs_as = {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
            os.chown(self.folder, nobody.pw_uid, nobody.pw_gid)

    def prepare(self):
        (self.folder / "password").write_text(self.PASSWORD)
        options = "-D data -U candor --pwfile password -A scram-sha-256 -E UTF8 --locale C.UTF-8 -N"
        initdb = [postgresql_programs() / "initdb", *options.split()]
        subprocess.run(initdb, cwd=self.folder, check=True, capture_output=True, **self.runs_as)

    def command(self):
        own = f"port={self.port}", "listen_addresses=127.0.0.1", "unix_socket_directories="
        settings = [f"--{each}" for each in (*own, *self.settings)]
        return [postgresql_programs() / "postgres", "-D", "data", *settings]

    def answers(self):
        with suppress(psycopg.OperationalError), psycopg.connect(self.url()):
            return True

    def url(self, name="postgres"):
        return f"postgres://candor:{self.PASSWORD}@127.0.0.1:{self.port}/{name}"

    def new_database(self, name=None, like=None):
        name = name or f"candor_{next(self.numbers)}"
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} TEMPLATE {like or 'template1'}")
        return self.url(name)


class Redis(Service):
    """It saves nothing, so it starts again empty."""

    def __init__(self):
        super().__init__()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.client = redis.Redis.from_url(self.url, retry=None)

    def command(self):
        return ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]

    def answers(self):
        with suppress(redis.ConnectionError):
            return self.client.ping()

    def empty(self):
        self.client.flushall()
