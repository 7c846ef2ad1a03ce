"""Input just past each real limit, given to the command under a cap on memory and processor."""

import io
import os
import re
import resource
import subprocess
import zipfile
from types import SimpleNamespace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from accounts import middleware
from questionnaires.definition import MOST_ITEMS
from spreadsheets import limits as tables
from tests.cast import INSTRUMENT, PROTOCOL
from tests.servers import CANDOR
from tests.spreadsheets.files import workbook

MEMORY, PROCESSOR_SECONDS = 1_000_000_000, 30
SCORE, CHECK = ("score", "dry-mouth", "FILE"), ("instrument", "check", "FILE")


def huge_file(path):
    with path.open("wb") as file:
        file.truncate(tables.MOST_BYTES + 1)  # sparse, so it takes no disk


def swelling_workbook(path):
    small = zipfile.ZipFile(io.BytesIO(workbook({"Sheet": [["frequency"], [1]]})))
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as swollen:
        for name in small.namelist():
            with swollen.open(name, "w") as part:
                part.write(small.read(name))
                for _ in range(501 if name.endswith("sheet1.xml") else 0):
                    part.write(b" " * 1_000_000)


def far_corner(path):
    """Two cells, with 17 billion empty ones between them."""
    path.write_bytes(
        workbook({"Sheet": [["frequency"]]}, lambda _, sheet: sheet.write(1_048_575, 16_383, 1))
    )


def text(content):
    return lambda path: path.write_text(content())


def aliases():
    levels = (f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]" for n in range(1, 12))
    return "\n".join(["a0: &a0 x", *levels])


def many_items():
    more = "".join(f"  - {{code: q{n}, response: note, text: Q}}\n" for n in range(MOST_ITEMS))
    return INSTRUMENT.replace("scales:", more + "scales:")


def many_visits():
    daily = "at: 0 days, repeat: {every: 1 day, times: 999}, window: [0, 5]"
    return PROTOCOL.replace("at: 0 days, window: [0, 5]", daily)


def capped():
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CPU, (PROCESSOR_SECONDS, PROCESSOR_SECONDS))


PAST = {
    "bytes": (huge_file, SCORE, "larger than 500 MB"),
    "rows": (text(lambda: "frequency\n" + "1\n" * (tables.MOST_ROWS + 1)), SCORE, "2,000,000 rows"),
    "columns": (
        text(lambda: ("frequency" + ",x" * tables.MOST_COLUMNS + "\n") * 2),
        SCORE,
        "16,384 columns",
    ),
    "unpacked": (swelling_workbook, SCORE, "unpacks to more than 500 MB"),
    "cells": (far_corner, SCORE, "too large. Look for a stray cell"),
    "yaml-bytes": (text(lambda: "#" * 2_000_001), CHECK, "larger than 2 MB"),
    "nesting": (text(lambda: "code: " + "[" * 900_000), CHECK, "nested more than 20 deep"),
    "aliases": (text(aliases), CHECK, "100,000 values, counting aliases"),
    "values": (text(lambda: "items: [" + "1," * 900_000 + "]"), CHECK, "100,000 values"),
    "items": (text(many_items), CHECK, "items: .*at most 1,?000"),
    "condition": (text(lambda: INSTRUMENT.replace("sore > 0", "(" * 99_999)), CHECK, "200 words"),
    "visits": (text(many_visits), ("schedule", "FILE", "FILE"), "more than 1,000 visits"),
}


@pytest.mark.slow
@pytest.mark.parametrize("limit", PAST)
def test_past_a_limit_the_refusal_is_clear_and_cheap(limit, tmp_path):
    write, arguments, message = PAST[limit]
    write(file := tmp_path / "given")
    done = subprocess.run(
        [CANDOR, *(str(file) if each == "FILE" else each for each in arguments)],
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        preexec_fn=capped,
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stdout) == (1, ""), done.stderr
    assert re.search(message, done.stderr), done.stderr
    assert "Traceback" not in done.stderr
    assert len(done.stderr) < 1000


def test_an_upload_past_the_limit_is_refused_unread(signed_in, client):
    small = {"file": SimpleUploadedFile("answers.csv", b"patient")}
    for browser, length in (
        (signed_in("coordinator"), middleware.MOST_UPLOADED + 1),
        (client, 3_000_000),
    ):
        reply = browser.post("/studies/oral/imports/", small, CONTENT_LENGTH=str(length))
        assert (reply.status_code, "too large" in reply.text) == (413, True)


def test_a_runaway_account_is_slowed_and_no_other(staff, signed_in, clock):
    runaway = signed_in("monitor")
    for _ in range(1200):
        assert middleware.PageThrottle().allow_request(SimpleNamespace(user=staff["monitor"]), None)
    assert [b.get("/studies/").status_code for b in (runaway, signed_in("clinician"))] == [429, 200]
    clock.shift(60)
    assert runaway.get("/studies/").status_code == 200
