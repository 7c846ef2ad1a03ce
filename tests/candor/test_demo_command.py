import os
import re
import sqlite3
import subprocess
from contextlib import closing
from urllib.request import urlopen

import pytest
from argon2 import PasswordHasher

from candor.demo import folder
from candor_base.refusal import Refusal
from tests.servers import EAGER_REPORTS, UNOPENED_REPORTS_WAIT, Server, descendants, eventually


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Enters the demo's folder as a new process would."""

    def afresh():
        monkeypatch.setattr(os, "environ", {"CANDOR_HOME": str(tmp_path)})
        return folder.empty_home()

    return afresh


def test_an_earlier_demo_is_erased_and_nothing_beside_it(start, tmp_path):
    (tmp_path / "real").mkdir()
    (tmp_path / "real/answers").touch()
    with start():
        (tmp_path / "demo/queue").mkdir()
        (tmp_path / "demo/candor.sqlite3").touch()
        (tmp_path / "demo/link").symlink_to(tmp_path / "real")
    with start():
        assert {path.name for path in (tmp_path / "demo").iterdir()} == {folder.MARK, "serve.lock"}
    assert (tmp_path / "real/answers").exists()


def test_a_folder_that_is_not_a_demos_is_left_alone(start, tmp_path):
    (tmp_path / "demo").mkdir()
    (tmp_path / "demo/candor.sqlite3").touch()
    with pytest.raises(Refusal, match="not a demo’s"), start():
        pass
    assert [path.name for path in (tmp_path / "demo").iterdir()] == ["candor.sqlite3"]


def test_a_file_in_the_folders_place_is_refused(start, tmp_path):
    (tmp_path / "demo").touch()
    with pytest.raises(Refusal, match="cannot keep its data"), start():
        pass


def test_a_running_demo_keeps_its_data(start, tmp_path):
    with start():
        (tmp_path / "demo/candor.sqlite3").touch()
        with pytest.raises(Refusal, match="already running"), start():
            pass
        assert (tmp_path / "demo/candor.sqlite3").exists()


def living(pids):
    listing = subprocess.check_output(["ps", "-A", "-o", "pid=,stat="], text=True)
    rows = (line.split() for line in listing.splitlines())
    return [pid for pid, state in rows if int(pid) in pids and not state.startswith("Z")]


@pytest.mark.slow
def test_the_demo_serves_apart_from_real_data_and_ctrl_c_leaves_no_process(tmp_path):
    real = {"DATABASE_URL": f"sqlite:///{tmp_path}/real.sqlite3", "CELERY_BROKER_URL": "memory://"}
    quick = EAGER_REPORTS | UNOPENED_REPORTS_WAIT
    with Server(tmp_path, "demo", CANDOR_SECRET_KEY="real", **real, **quick) as server:
        with urlopen(server.address) as page:
            assert "Answer as a patient" in page.read().decode()
        printed = dict(re.findall(r"(\S+@demo\.example) +(\S+)", server.output))
        with closing(sqlite3.connect(tmp_path / "demo/candor.sqlite3")) as database:
            hashes = dict(database.execute("SELECT email, password FROM accounts_user"))
            computed = "SELECT 1 FROM analytics_analysis WHERE revision > 0"
            eventually(lambda: database.execute(computed).fetchall(), "a worker's first results")
        started = descendants(server.process.pid)
    assert len(printed) == 5
    for email, password in printed.items():
        assert PasswordHasher().verify(hashes[email].removeprefix("argon2"), password)
    assert {path.name for path in tmp_path.iterdir()} == {"demo", "server.log"}
    assert (tmp_path / "demo/secret-key").exists()
    assert server.process.returncode == 0
    assert len(started) >= 4
    eventually(lambda: not living(started), "every process to end")
