"""The services of docker-compose.yml, run as plain processes by the commands that it gives.

Only what a container would have to itself is changed: host names, ports and folders.
"""

import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
from contextlib import AbstractContextManager, suppress
from pathlib import Path

from ruamel.yaml import YAML

from tests.servers import free_port
from tests.services import postgresql_programs

ROOT = Path(__file__).parents[2]
# CI names the environment into which the Dockerfile's own line has installed Candor.
PROGRAMS = os.environ.get("CANDOR_TEST_PROGRAMS") or str(Path(sys.executable).parent)


def instructions(word):
    """The Dockerfile's lines that begin with this word."""
    text = (ROOT / "Dockerfile").read_text().replace("\\\n", "")
    return re.findall(rf"^{word} (.*)", text, re.MULTILINE)


def services(variables):
    """As Compose reads the file: a variable marked `:?` must be given."""

    def value(found):
        name, rule, default = found.groups()
        return variables[name] if rule == "?" else variables.get(name, default)

    file = YAML(typ="safe", pure=True).load(ROOT / "docker-compose.yml")
    return json.loads(re.sub(r"\$\{(\w+):([?-])([^}]*)\}", value, json.dumps(file["services"])))


def install_as_the_image_does(programs, folder):
    """Its pip line, on just the files that .dockerignore lets through."""
    for name in re.findall(r"^!(.*)", (ROOT / ".dockerignore").read_text(), re.MULTILINE):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, folder / name)
    (line,) = (each for each in instructions("RUN") if each.startswith("pip "))
    subprocess.run([programs / "pip", *shlex.split(line)[1:], "--quiet"], cwd=folder, check=True)


class Compose(AbstractContextManager):
    def __init__(self, folder, variables, database_port):
        self.folder, self.services, self.processes = folder, services(variables), {}
        self.ports = {port: free_port() for port in ("80", "443", "6379", "8000", "8081")}
        self.ports["5432"] = database_port
        own = (
            f"http_port {self.ports['80']}\nhttps_port {self.ports['443']}\ndefault_bind 127.0.0.1"
        )
        caddyfile = self.local((ROOT / "Caddyfile").read_text())
        (folder / "Caddyfile").write_text(caddyfile.replace("\n{\n", f"\n{{\n{own}\n", 1))

    def __exit__(self, *_):
        for name in list(self.processes):
            self.kill(name)

    def local(self, text):
        text = re.sub(r"\b(database|broker|web)(?=:\d)|0\.0\.0\.0", "127.0.0.1", text)
        text = re.sub(r"\b(5432|6379|8000|8081)\b", lambda port: str(self.ports[port[0]]), text)
        return text.replace("/etc/caddy", str(self.folder))

    def start(self, name):
        command = self.services[name].get("command") or json.loads(instructions("CMD")[0])
        if name == "broker":
            command = [*command, "--port", "6379", "--bind", "127.0.0.1"]
        with (self.folder / f"{name}.log").open("a") as log:
            self.processes[name] = subprocess.Popen(
                [*map(self.local, command)],
                stdout=log,
                stderr=log,
                start_new_session=True,
                **self._inside(name),
            )

    def kill(self, name):
        process = self.processes.pop(name)
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()

    def execute(self, name, *command):
        local = [*map(self.local, command)]
        return subprocess.run(local, capture_output=True, **self._inside(name))

    def is_healthy(self, name):
        if process := self.processes.get(name):
            assert process.poll() is None, self.log(name)
        kind, *command = self.services[name]["healthcheck"]["test"]
        assert kind == "CMD"
        return self.execute(name, *command).returncode == 0

    def log(self, name):
        return (self.folder / f"{name}.log").read_text()

    def _inside(self, name):
        """Each has a folder of its own, and no variable but those that the two files give it."""
        service, home = self.services[name], self.folder / name
        home.mkdir(exist_ok=True)
        given = {key: self.local(value) for key, value in service.get("environment", {}).items()}
        if "build" in service:
            image = dict(pair.split("=") for line in instructions("ENV") for pair in line.split())
            given = {key: value.replace("/data", str(home)) for key, value in image.items()} | given
        path = os.pathsep.join([PROGRAMS, str(postgresql_programs()), os.environ["PATH"]])
        return {"cwd": home, "env": {"PATH": path, "HOME": str(home), **given}}


if __name__ == "__main__":
    install_as_the_image_does(*(Path(each).resolve() for each in sys.argv[1:]))
