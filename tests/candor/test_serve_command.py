import os
import re
import signal
import socket
import subprocess
from http.client import HTTPConnection

import pytest

from tests.servers import CANDOR, Server, descendants, eventually


def status_of(server, path):
    connection = HTTPConnection("127.0.0.1", server.port, timeout=10)
    try:
        connection.request("GET", path)
        return connection.getresponse().status
    except OSError:
        return None
    finally:
        connection.close()


def is_alive(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True)
    return bool(re.match(r"\s*[^Z\s]", state.stdout))


@pytest.mark.slow
def test_serve_offers_a_first_link_restarts_what_dies_and_leaves_nothing_behind(tmp_path):
    with Server(tmp_path) as server:
        assert status_of(server, "/health/") == 200
        assert status_of(server, server.first_link) == 200
        assert (tmp_path / "secret-key").stat().st_mode & 0o077 == 0

        before = descendants(server.process.pid)
        for pid, command in before.items():
            if "granian" in command or "quick@" in command:
                os.kill(pid, signal.SIGKILL)
        eventually(lambda: server.output.count("Starting it again") == 2)
        eventually(lambda: status_of(server, "/health/") == 200)
        after = descendants(server.process.pid)
        assert any("quick@" in command for command in after.values())
        niceness = os.getpriority(os.PRIO_PROCESS, server.group_of("reports@"))
        assert niceness == min(19, os.nice(0) + 15)
    assert server.process.returncode == 0
    eventually(lambda: not any(map(is_alive, before | after)), "every process to end")


def test_a_port_in_use_is_refused_in_words(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        environment = {**os.environ, "CANDOR_HOME": str(tmp_path)}
        done = subprocess.run(
            [CANDOR, "serve", "--port", port], env=environment, capture_output=True, text=True
        )
    assert done.returncode == 1
    assert f"cannot listen on 127.0.0.1, port {port}" in done.stderr
    assert "Traceback" not in done.stderr
