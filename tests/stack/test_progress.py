"""Long commands show a bar on a terminal, and nothing of it elsewhere."""

import os
import pty
import subprocess
import sys
from contextlib import suppress

import pytest

from candor.cli.output import progress_bar
from tests.exchange.files import import_file
from tests.servers import CANDOR
from tests.stack import ward

BAR, ESCAPE = "━", "\x1b"
ROWS = ward.rows(f"P{n}" for n in range(5))


@pytest.fixture
def candor(installation, tmp_path):
    """Returns what the command wrote to standard error, and to standard output."""
    study = ward.open_ward()
    import_file(study, ROWS, "form-a", columns={"date": "date"})
    (tmp_path / "form.yaml").write_text(study.version_of["form-a"].instrument.to_yaml())
    (tmp_path / "rows.csv").write_text(ROWS)
    inherited = {name: value for name, value in os.environ.items() if name in ("PATH", "HOME")}

    def run(line, *, on_terminal, **variables):
        environment = inherited | installation | variables | {"TERM": "xterm"}
        ours, theirs = pty.openpty() if on_terminal else os.pipe()
        with (tmp_path / "out").open("wb") as out:
            command = [CANDOR, *line.split()]
            process = subprocess.Popen(
                command, cwd=tmp_path, env=environment, stdout=out, stderr=theirs
            )
        os.close(theirs)
        shown = b""
        with suppress(OSError):  # which is how Linux ends a terminal's output
            while more := os.read(ours, 4096):
                shown += more
        os.close(ours)
        assert process.wait() == 0, shown
        return shown.decode(), (tmp_path / "out").read_text()

    return run


def check(doing, on_terminal, piped):
    assert doing in on_terminal[0]
    assert BAR in on_terminal[0]
    for text in (on_terminal[1], *piped):
        assert not any(part in text for part in (doing, BAR, ESCAPE))


@pytest.mark.parametrize(
    ("line", "doing"),
    [
        ("score form.yaml rows.csv", "Scoring"),
        ("analyse form.yaml rows.csv", "Analysing"),
        ("import ward form-a rows.csv --column date=date", "Importing"),
        ("export ward form-a", "Exporting"),
        ("report ward form-a", "Analysing"),
        ("verify", "Verifying"),
    ],
)
def test_a_long_command_shows_a_bar_only_on_a_terminal(candor, line, doing):
    check(doing, candor(line, on_terminal=True), candor(line, on_terminal=False))


def test_so_do_a_backup_and_a_restore(candor, empty_database):
    ways = (True, False)
    check("Backing up", *(candor("backup all.zip --replace", on_terminal=way) for way in ways))
    check(
        "Restoring",
        *(candor("restore all.zip", on_terminal=way, **empty_database()) for way in ways),
    )


@pytest.mark.parametrize("open_output", [os.pipe, pty.openpty])
def test_no_bar_is_drawn_over_a_result_or_its_pager(open_output, monkeypatch):
    (screen, errors), (reader, output) = pty.openpty(), open_output()
    with (
        os.fdopen(errors, "w") as stderr,
        os.fdopen(output, "w") as stdout,
        monkeypatch.context() as patch,
    ):
        patch.setattr(sys, "stderr", stderr)
        patch.setattr(sys, "stdout", stdout)
        with progress_bar("Writing", writes_out=True):
            pass
        print("end", file=stderr, flush=True)
        assert os.read(screen, 4096).startswith(b"end")
    os.close(screen)
    os.close(reader)
