import json
import zipfile

import pytest
from django.contrib.auth.hashers import Argon2PasswordHasher
from django.core.management import call_command
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from django_otp.plugins.otp_totp.models import TOTPDevice

from accounts.models import User
from candor.operations import schema
from candor_base.refusal import Refusal
from patients.models import Patient
from tests import cast
from tests.candor.commands import candor
from tests.stack import keepsake

KEPT = sorted(keepsake.FOLDER.glob("*.backup"))


def test_some_release_has_left_a_backup():
    assert KEPT, "scripts/keep-backup makes one"


@pytest.mark.parametrize("path", KEPT, ids=lambda path: path.stem)
def test_the_backup_of_each_release_is_restored_whole_and_can_be_worked_on(empty_database, path):
    empty_database()
    candor("restore", path)
    facts = json.loads(path.with_suffix(".json").read_text())
    assert all(facts.values())
    assert keepsake.facts(links=len(facts["trail"])) == facts
    operator = User.objects.get(is_administrator=True)
    assert Argon2PasswordHasher().verify(keepsake.PASSWORD, operator.password)

    patient = cast.enrol(Patient.objects.get(code="007").study, "New")
    tablet = cast.Device.paired(patient.study, name="New")
    assert tablet.open_for(patient).finish(**cast.ANSWERS).status == "submitted"
    assert "is whole" in candor("verify").output


def test_a_backup_upgrades_nothing_and_a_restore_does(installation, empty_database, tmp_path):
    keepsake.fill(with_report=False)
    key, latest = TOTPDevice.objects.get().key, schema.applied()
    call_command("migrate", "otp_totp", "0002", verbosity=0)
    earlier = schema.applied()
    candor("backup", tmp_path / "old.backup")
    assert schema.applied() == earlier < latest
    with zipfile.ZipFile(tmp_path / "old.backup") as file:
        tables = json.loads(file.read("manifest.json"))["tables"]
    assert "last_used_at" not in tables["otp_totp_totpdevice"]["columns"]

    empty_database()
    candor("restore", tmp_path / "old.backup")
    assert schema.applied() == latest
    assert TOTPDevice.objects.values_list("key", "last_used_at").get() == (key, None)


def test_an_older_release_leaves_a_newer_database_alone(installation):
    MigrationRecorder(connection).record_applied("patients", "9999_later")
    with pytest.raises(Refusal, match=r"from a newer release.* patients.9999_later"):
        candor("verify")
