import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from candor_base.refusal import Refusal
from patients.amendment.applying import amend
from patients.home import links, reminders
from patients.models import Reminder, Response
from patients.tablet import sittings
from studies.models import Study
from studies.protocol import Protocol
from tests import cast
from tests.cast import BY, PROTOCOL, audited
from tests.studies.editing import Editor

WITH_GRIX = PROTOCOL.replace("[mouth]}", "[mouth, grix]}")
ACKNOWLEDGED = "stand-in wording acknowledged"


def test_the_browser_opens_no_study_on_stand_ins_until_the_box_is_ticked(signed_in):
    operator, source = signed_in("operator"), WITH_GRIX.replace("code: oral", "code: next")
    file = SimpleUploadedFile("next.yaml", source.encode())
    asked = Editor(operator, operator.post(reverse("new-study"), {"protocol": file}))
    assert "Tick this to continue" in asked.acknowledge(acknowledged="").page.text
    assert not Study.objects.filter(code="next")
    assert "The study is created." in asked.acknowledge().page.text
    entry = audited(ACKNOWLEDGED).get()
    assert (entry.actor, entry.details["versions"]) == ("operator@example.org", {"grix": 1})
    assert Study.objects.get(code="next").unacknowledged == []


def test_a_study_opened_without_it_shows_no_patient_a_stand_in_by_any_way(db, clock):
    study = cast.open_study(WITH_GRIX + "reminders: {hour: 9, phases: [baseline]}")
    patient = cast.enrol(study, "P1", email="p@example.org")
    desk = cast.browser_of(cast.appoint(study)["administrator"])
    visit = patient.visits.get(timepoint="baseline")
    pages = (
        reverse("paper", args=[visit.pk]),
        reverse("key-in", args=[visit.pk, "grix", "interview"]),
    )
    for hand_out in (sittings.issue_code, links.issue):
        with pytest.raises(Refusal, match="GRIX is not acknowledged"):
            hand_out(patient=patient, by=BY)
    for address in pages:
        assert "GRIX is not acknowledged" in desk.get(address, follow=True).text
    reminders.write_due()
    assert not Reminder.objects.exists()
    assert not Response.objects.exists()

    address = reverse("stand-ins", args=[study.code])
    assert address in desk.get(reverse("study", args=[study.code])).text
    desk.post(address, {"acknowledge": ""})
    assert not audited(ACKNOWLEDGED)
    desk.post(address, {"acknowledge": "", "acknowledged": "on"})
    assert [desk.get(each).status_code for each in pages] == [200, 200]
    reminders.write_due()
    assert Reminder.objects.exists()
    assert sittings.issue_code(patient=patient, by=BY)


def test_an_amendment_that_adds_a_stand_in_needs_it_too(study, signed_in):
    protocol = Protocol.from_yaml(WITH_GRIX, name="oral.yaml")
    with pytest.raises(Refusal, match="has to be acknowledged"):
        amend(study=study, protocol=protocol, edition=study.edition(), reason="More", by=BY)
    editor = Editor.amending(signed_in("administrator"), study).press("tab:schedule")
    editor.press("open:timepoints:2").press("finish", instruments=["mouth", "grix"]).apply("More")
    assert list(editor.faults) == ["acknowledged"]
    assert "The protocol is amended." in editor.apply("More", acknowledged="on").page.text
    assert audited(ACKNOWLEDGED).get().details["versions"] == {"grix": 1}
