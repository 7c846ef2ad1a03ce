import hashlib
import json
import os
import random
import subprocess
import tracemalloc
import zipfile
from datetime import UTC, datetime

import pytest
from django.apps import apps
from django.db import IntegrityError, connection
from django.db.models import JSONField, Value

from accounts import invitations
from accounts.audit import chain
from accounts.models import AuditEntry
from candor.operations import schema
from candor.operations.backups import archive
from candor.operations.backups.tables import FLEETING, Table
from candor_base.refusal import Refusal
from config import home
from exchange.models import Piece
from patients.models import Patient, Response
from questionnaires.models import Draft
from tests import cast, tampering
from tests.candor.commands import candor
from tests.exchange.exporting import finished_export
from tests.servers import CANDOR
from tests.stack import keepsake
from tests.threads import at_once


@pytest.fixture
def study(installation):
    return keepsake.fill(with_report=False)


@pytest.fixture
def backup(study, tmp_path):
    candor("backup", tmp_path / "a.backup")
    return tmp_path / "a.backup"


def everything():
    """All but the entries that backing up and restoring add."""
    found = {}
    for model in apps.get_models(include_auto_created=True):
        if model._meta.db_table not in {*FLEETING, "accounts_chainend"}:
            rows = model._base_manager.order_by("pk")
            rows = rows.exclude(action__startswith="backup") if model is AuditEntry else rows
            found[model] = list(rows.values())
    return found


def command(variables, *arguments, **options):
    environment = {**os.environ, **variables}
    return subprocess.run([CANDOR, *arguments], env=environment, capture_output=True, **options)


def add_export(study, *contents):
    export = finished_export(study, study.memberships.get(role="investigator").user)
    Piece.objects.bulk_create(Piece(job=export, claim=9, content=each) for each in contents)


def rewritten(path, change):
    """A copy whose checksums are right, after `change` has had its manifest and its members."""
    with zipfile.ZipFile(path) as file:
        members = {name: file.read(name) for name in file.namelist()}
    manifest = json.loads(members["manifest.json"])
    change(manifest, members)
    for name, table in manifest["tables"].items():
        if table["sha256"] != "wrong":
            table["sha256"] = hashlib.sha256(members[f"tables/{name}.jsonl"]).hexdigest()
    with zipfile.ZipFile(copy := path.with_name("changed.backup"), "w") as file:
        for name, content in (members | {"manifest.json": json.dumps(manifest)}).items():
            file.writestr(name, content)
    return copy


def replacing(table, old, new):
    def change(manifest, members):
        assert old in members[f"tables/{table}.jsonl"]
        members[f"tables/{table}.jsonl"] = members[f"tables/{table}.jsonl"].replace(old, new)

    return change


def test_every_row_comes_back_as_it_was_by_way_of_sqlite(study, empty_database, tmp_path):
    """In the production run, that is from PostgreSQL to SQLite and back."""
    add_export(study, bytes(range(256)), b"")
    early = datetime(1969, 12, 31, 23, 59, 59, 1, UTC)
    Response.objects.filter(status="void").update(
        seconds=0.1 + 0.2, received_at=early, scores=Value(None, JSONField())
    )
    Patient.objects.update(characteristics={"a": [1e-7, 2**62, -0.5, True, None, "1"]})
    last_draft = Draft.objects.get().pk
    Draft.objects.all().delete()
    chain.seal()
    before, unscored = everything(), Response.objects.filter(scores__isnull=True).count()
    candor("backup", tmp_path / "a.backup")

    sqlite = {"CANDOR_HOME": str(tmp_path / "between")}
    assert command(sqlite, "restore", tmp_path / "a.backup").returncode == 0
    piped = command(sqlite, "backup", "-", check=True)
    assert hashlib.sha256(piped.stdout).hexdigest().encode() in piped.stderr
    command(empty_database(), "restore", "-", input=piped.stdout, check=True)

    assert everything() == before
    assert Response.objects.filter(scores__isnull=True).count() == unscored
    assert keepsake.drafts.create(data={}, by=cast.BY).pk == last_draft + 1
    assert cast.audited("backup restored").count() == 2
    with pytest.raises(IntegrityError, match="never changes"):
        AuditEntry.objects.update(reason="Forged")


def test_a_backup_is_sealed_private_and_audited_and_replaces_nothing_unasked(study, tmp_path):
    cast.enrol(study, "Unsealed")
    entries = AuditEntry.objects.count()
    candor("backup", path := tmp_path / "a.backup")
    assert AuditEntry.objects.exclude(position=None).count() == entries
    assert path.stat().st_mode & 0o777 == 0o600
    noted = cast.audited("backup made").get().details
    assert noted["sha256"] == hashlib.sha256(path.read_bytes()).hexdigest()

    (notes := tmp_path / "notes.txt").write_text("Mine")
    for arguments, words in [
        ([path], "exists already"),
        ([notes, "--replace"], "is not a backup"),
        ([tmp_path], "is a folder"),
        ([tmp_path / "nowhere/a.backup"], "cannot be written"),
    ]:
        with pytest.raises(Refusal, match=words):
            candor("backup", *arguments)
    candor("backup", path, "--replace")
    assert cast.audited("backup made").count() == 2


def test_a_home_that_was_never_used_gives_no_backup(empty_database, tmp_path):
    empty_database()
    with pytest.raises(Refusal, match="nothing to back up"):
        candor("backup", tmp_path / "a.backup")


def test_a_write_during_a_backup_neither_waits_nor_is_half_in_it(study, empty_database, tmp_path):
    def enrol_meanwhile(execute, sql, *rest):
        if 'FROM "patients_patient"' in sql:
            at_once(lambda: cast.enrol(study, "Meanwhile"))
        return execute(sql, *rest)

    before = everything()
    with connection.execute_wrapper(enrol_meanwhile):
        candor("backup", tmp_path / "a.backup")
    assert study.patients.filter(code="Meanwhile").exists()
    empty_database()
    candor("restore", tmp_path / "a.backup")
    assert everything() == before


def test_memory_does_not_grow_with_the_data(study, tmp_path):
    add_export(study, *[random.Random(0).randbytes(100) * 10_000] * 60)
    pieces = Table(Piece)
    tracemalloc.start()
    try:
        with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as file:
            archive.add_table(file, "pieces", pieces.lines())
        connection.cursor().execute(f"DELETE FROM {pieces.quoted}")
        with zipfile.ZipFile(tmp_path / "a.zip") as file:
            pieces.load(file.open("tables/pieces.jsonl"), pieces.columns)
        assert tracemalloc.get_traced_memory()[1] < 40_000_000
    finally:
        tracemalloc.stop()
    assert Piece.objects.filter(claim=9).count() == 60


def test_a_restore_overwrites_no_data_but_takes_a_server_that_was_only_started(
    backup, empty_database
):
    before = everything()
    with pytest.raises(Refusal, match="holds data already"):
        candor("restore", backup)
    assert everything() == before

    empty_database()
    connection.cursor().execute("CREATE TABLE of_another_program (number integer)")
    with pytest.raises(Refusal, match="in of_another_program"):
        candor("restore", backup)

    empty_database()
    schema.upgrade()
    invitations.invite_first_administrator()
    with home.lock("serve"), pytest.raises(Refusal, match="Candor is running"):
        candor("restore", backup)
    candor("restore", backup)
    assert everything() == before


def test_a_file_that_cannot_be_trusted_is_refused_and_leaves_nothing(backup, empty_database):
    empty_database()

    def assert_refused(path, words):
        with pytest.raises(Refusal, match=words):
            candor("restore", path)
        assert connection.introspection.table_names() == []

    whole, other = backup.read_bytes(), backup.with_name("other")
    assert_refused(other, "file not found")
    with zipfile.ZipFile(backup) as file:
        at = file.getinfo("tables/patients_response.jsonl").header_offset + 200
    for content in (b"", b"a,b\n", whole[:-30], whole[:at] + bytes(8) + whole[at + 8 :]):
        other.write_bytes(content)
        assert_refused(other, "damaged")
    for change, words in [
        (lambda m, _: m.update(format=2), "newer release.* format 2"),
        (lambda m, _: m["migrations"]["patients"].append("9999_later"), "newer release"),
        (lambda m, _: m["tables"].pop("patients_event"), "do not fit its migrations"),
        (lambda m, _: m["tables"]["patients_event"].update(sha256="wrong"), "patients_event"),
        (lambda m, _: m["tables"]["patients_event"].update(rows=99), "should have 99 rows"),
        (replacing("studies_site", b"[1,", b"[77,"), "references between tables"),
        (replacing("accounts_auditentry", b"Misread", b"Forged"), "differs from what was sealed"),
    ]:
        assert_refused(rewritten(backup, change), words)


def test_data_that_did_not_verify_before_can_still_be_had_back(study, empty_database, tmp_path):
    tampering.drop_guards(connection)
    cast.audited("date set").update(reason="Forged")
    candor("backup", tmp_path / "a.backup")
    empty_database()
    assert "differs from what" in candor("restore", tmp_path / "a.backup", "--unverified").stderr
    assert cast.audited("backup restored").get().details["whole"] is False
    assert Patient.objects.count() == 5


@pytest.mark.linux
def test_a_backup_that_runs_out_of_room_leaves_the_last_one(installation, backup):
    before = backup.read_bytes()
    limited = ["prlimit", f"--fsize={len(before) // 2}", CANDOR, "backup", backup, "--replace"]
    done = subprocess.run(limited, env=os.environ | installation, capture_output=True, text=True)
    assert (done.returncode, "Traceback" in done.stderr) == (1, False)
    assert "No backup was made" in done.stderr
    assert (backup.read_bytes(), list(backup.parent.glob("*.part"))) == (before, [])
