"""An ID that looks like another is saved only once staff have confirmed it."""

import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from exchange import tasks
from patients.models import Patient
from tests import cast
from tests.candor.commands import candor
from tests.exchange.files import HEADER, checked_upload
from tests.pages import form_with

WARNING = "looks like “NY-003”"
ROW = "ny-003,baseline,Photon,2027-03-10,1,0,,,,\n"


@pytest.fixture
def desk(study, signed_in):
    cast.enrol(study, "NY-003")
    return signed_in("coordinator")


def codes():
    return list(
        Patient.objects.filter(study__code="oral").order_by("pk").values_list("code", flat=True)
    )


def tick(page):
    return {"sure": re.search(r'name="sure" value="(\w+)"', page.text)[1]}


def enrolling(desk, code):
    form = form_with("code", desk.get(reverse("enrol", args=["oral"])))
    return form.send(code=code, name="Ann Other", language="en", arm="Photon")


@pytest.mark.parametrize(
    "code", ["ny-003", "NY 003", "NY003", "NY–003", "ＮＹ－００３", "NY-\u200b003"]
)
def test_enrolment_warns_and_keeps_what_was_typed(desk, code):
    page = enrolling(desk, code)
    assert codes() == ["NY-003"]
    assert WARNING in page.text
    form_with("code", page).send(**tick(page))
    assert Patient.objects.get(code=code).identity.name == "Ann Other"


def test_zeros_tell_ids_apart_and_a_tick_confirms_only_the_id_that_it_was_for(desk):
    enrolling(desk, "NY-3")
    page = enrolling(desk, "ny-003")
    assert WARNING in form_with("code", page).send(code="Ny-003", **tick(page)).text
    assert codes() == ["NY-003", "NY-3"]


def test_editing_warns_only_of_a_changed_id_that_looks_like_someone_elses(desk, study):
    def edit(patient, **typed):
        address = reverse("edit-patient", args=[patient.pk])
        return form_with("code", desk.get(address)).send(**typed)

    twin, other = cast.enrol(study, "ny003"), cast.enrol(study, "P9")
    assert edit(twin, name="Stored before").status_code == 302
    assert edit(other, code="p9").status_code == 302
    page = edit(other, code="NY 003")
    assert codes() == ["NY-003", "ny003", "p9"]
    form_with("code", page).send(**tick(page))
    assert codes()[-1] == "NY 003"


def test_an_enrolment_sheet_warns_of_the_study_and_of_its_own_rows(desk):
    rows = "".join(f"{code},en,Photon,2027-03-01\n" for code in ("ny-003", "A 1", "a1"))
    file = SimpleUploadedFile("list.csv", f"patient,language,arm,consent_on\n{rows}".encode())
    page = desk.post(reverse("intake", args=["oral"]), {"file": file})
    form = form_with("enrol", page)
    form.send(enrol="")
    assert codes() == ["NY-003"]
    assert WARNING in page.text
    assert "“a1” looks like “A 1”, which is in this file too" in page.text
    form.send(enrol="", **tick(page))
    assert codes() == ["NY-003", "ny-003", "A 1", "a1"]


def importing(desk, job, ticked=False):
    page = desk.get(reverse("import", args=["oral", job.pk]))
    form_with("confirm", page).send(confirm="", **(tick(page) if ticked else {}))
    tasks.run_job(job.pk)
    return desk.get(reverse("import", args=["oral", job.pk]))


def test_an_import_waits_for_the_tick(desk, study, staff):
    job = checked_upload(study, staff["coordinator"], HEADER + ROW)
    page = importing(desk, job)
    assert codes() == ["NY-003"]
    assert WARNING in page.text
    importing(desk, job, ticked=True)
    assert codes() == ["NY-003", "ny-003"]


def test_an_import_stops_at_a_lookalike_enrolled_since_its_check(study, staff, signed_in):
    job = checked_upload(study, staff["coordinator"], HEADER + ROW)
    cast.enrol(study, "NY-003")
    desk = signed_in("coordinator")
    assert WARNING in importing(desk, job).text
    assert codes() == ["NY-003"]
    importing(desk, job, ticked=True)
    assert codes() == ["NY-003", "ny-003"]


def test_the_import_command_warns_and_goes_on(desk, tmp_path):
    (file := tmp_path / "old.csv").write_text(HEADER + ROW)
    done = candor("import", "oral", "mouth", file, "--site", "lisbon")
    assert WARNING in " ".join(done.stderr.split())
    assert codes() == ["NY-003", "ny-003"]
