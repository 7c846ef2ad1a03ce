from datetime import date

import pytest

from candor_base.refusal import Refusal
from patients.models import Response
from tests.candor.commands import candor
from tests.cast import audited
from tests.exchange.files import HEADER, ROWS


def test_a_plan_and_options_say_how_the_file_is_read(study, tmp_path):
    file, plan = tmp_path / "old.csv", tmp_path / "plan.yaml"
    text = "Id;arm;Day;dry;sore;night;pain\nMüller;Proton;03/02/2027;9;1;2;1,250\n"
    file.write_bytes(text.encode("cp850"))
    plan.write_text("{patient: Id, date: Day, missing: [9]}")
    reading = ("--dates", "dmy", "--encoding", "cp850", "--decimal", "comma")
    options = ("--plan", plan, "--site", "LA", "--stand-in", *reading)
    done = candor("import", "Oral", "mouth", file, *options)
    assert done.stdout == "Patients enrolled: 1\nResponses: 1\n"
    response = Response.objects.get()
    visit = response.visit
    assert (response.answers["dry"], response.answers["pain"]) == (None, 1.25)
    assert (visit.patient.code, visit.patient.site.code) == ("Müller", "la")
    assert (response.wording, visit.answered_on) == ("stand-in", date(2027, 2, 3))
    assert audited("answers imported").get().actor.startswith("command line")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("orale mouth", "did you mean oral"),
        ("oral grix", "does not use the questionnaire grix"),
        ("oral mouth", "--site"),
        ("oral mouth --site porto", "It has lisbon, la"),
    ],
)
def test_a_wrong_name_is_refused_with_its_cure(study, tmp_path, arguments, message):
    (tmp_path / "old.csv").write_text(HEADER + ROWS)
    with pytest.raises(Refusal, match=message):
        candor("import", *arguments.split(), tmp_path / "old.csv")
    assert not study.patients.exists()
