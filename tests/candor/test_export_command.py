from zipfile import ZipFile

import pytest

from candor_base.refusal import Refusal
from tests.candor.commands import candor
from tests.cast import audited, enrol
from tests.exchange.exporting import rows


def test_csv_goes_to_standard_output_and_the_export_is_audited(study, response):
    enrol(study, "P2", "la")
    done = candor("export", "oral", "mouth", "--wide", "--days", "--site", "lisbon")
    assert [(r["patient"], r["day_baseline"]) for r in rows(done.stdout_bytes)] == [("P1", "0")]
    assert "is left out: note" in done.stderr
    entry = audited("export made").get()
    assert (entry.details["sites"], entry.details["layout"]) == (["lisbon"], "patients")


def test_the_outputs_name_gives_the_format(study, response, tmp_path):
    candor("export", "oral", "mouth", "--output", tmp_path / "mouth.SAV")
    assert (tmp_path / "mouth.SAV").read_bytes().startswith(b"$FL2")
    candor("export", "oral", "--format", "dta", "--output", tmp_path / "all.zip")
    with ZipFile(tmp_path / "all.zip") as archive:
        assert archive.read("visits.dta").startswith(b"<stata_dta>")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("oral", "Name a questionnaire"),
        ("oral --wide", "needs an instrument"),
        ("oral mouth --output a.zip", "Leave out the questionnaire"),
        ("oral mouth --format sav --output a.dta", "does not fit the name"),
        ("oral mouth --format fhir --wide", "FHIR has no layout"),
        ("oral mouth --output nowhere/a.csv", "cannot be written"),
    ],
)
def test_what_cannot_be_exported_is_refused(study, arguments, message):
    with pytest.raises(Refusal, match=message):
        candor("export", *arguments.split())
