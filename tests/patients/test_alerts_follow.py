"""Alerts follow the record, in whatever order it was entered."""

import pytest
from django.urls import reverse

from accounts.models import Mail
from patients import alerts, attendance, responses
from patients.amendment.impact import Impact
from patients.models import Alert
from patients.tasks import rescore_stale
from tests import cast
from tests.cast import BY
from tests.exchange.files import bring_in
from tests.patients.amendments import read
from tests.patients.course import PROTOCOL, amended, correct, day, enrol, key_in, void
from tests.patients.new_versions import SUMMED, move_to, version

WORSE = "Scored 2.0, from 0.0 at baseline"


@pytest.fixture
def study(db, clock):
    return cast.open_study(PROTOCOL)


@pytest.fixture
def patient(study, staff):
    return enrol(study, start=-14)


def open_findings():
    return list(Alert.objects.open().order_by("pk").values_list("finding", flat=True))


def acknowledge(staff):
    alerts.acknowledge(alert=Alert.objects.open().get(), note="Phoned", by=staff["clinician"])


def waiting_mail():
    return Mail.objects.filter(state="queued")


def test_global_health_that_fell_raises_an_alert_when_the_baseline_is_keyed_in_last(db, clock):
    source = PROTOCOL[: PROTOCOL.index("alerts:")].replace("[mouth]", "[qlq-c30]")
    study = cast.open_study(source + "alerts: [{instrument: qlq-c30, scale: ql, worse_by: 30}]")
    patient = enrol(study, start=-14)
    key_in(patient, "week-1", -7, "qlq-c30", q29=1, q30=1)
    key_in(patient, "baseline", -14, "qlq-c30", q29=7, q30=7)
    assert open_findings() == ["Scored 0.0, from 100.0 at baseline"]


def test_a_late_baseline_sends_one_mail_for_all_the_visits_that_are_worse(patient):
    key_in(patient, "week-1", -7, dry=2)
    key_in(patient, "week-2", 0, dry=2)
    key_in(patient, "baseline", -14, dry=0)
    assert open_findings() == [WORSE, WORSE]
    assert waiting_mail().get().to == "clinician@example.org"


@pytest.mark.parametrize(
    ("change", "why"),
    [
        (lambda response: correct(response, dry=0), "The answers were corrected."),
        (void, "The response was voided."),
    ],
    ids=["corrected", "voided"],
)
def test_an_alert_that_no_longer_holds_leaves_the_banner_and_says_why(
    patient, signed_in, change, why
):
    response, clinician = key_in(patient, "baseline", -14, dry=3), signed_in("clinician")
    page = reverse("patient", args=[patient.pk])
    assert "Scored 3.0" in clinician.get(page).text
    change(response)
    assert "Scored 3.0" not in clinician.get(page).text
    assert not waiting_mail()
    assert why in clinician.get("/alerts/?taken-back").text
    assert why in clinician.get(reverse("response", args=[response.pk])).text
    assert cast.audited("alert taken back").get().reason == why


@pytest.mark.parametrize(
    ("change", "why"),
    [
        (lambda response: correct(response, dry=1), "The baseline answers were corrected."),
        (void, "The baseline response was voided."),
    ],
    ids=["corrected", "voided"],
)
def test_a_worsening_goes_with_its_baseline(patient, change, why):
    baseline = key_in(patient, "baseline", -14, dry=0)
    key_in(patient, "week-1", -7, dry=2)
    change(baseline)
    assert open_findings() == []
    assert Alert.objects.get().taken_back_because == why


def test_an_open_alert_shows_the_corrected_figure(patient):
    correct(key_in(patient, "baseline", -14, pain=85), pain=99)
    assert (open_findings(), Alert.objects.count()) == (["Answered 99"], 1)


def test_an_answer_corrected_back_to_severe_raises_a_new_alert_and_keeps_the_note(
    patient, staff, signed_in
):
    response = key_in(patient, "baseline", -14, dry=3)
    acknowledge(staff)
    Mail.objects.update(state="sent")
    # No worker runs between the two corrections.
    for answer in (0, 3):
        responses.correct(response=response, changes={"dry": answer}, reason="Misread", by=BY)
    rescore_stale()
    assert (open_findings(), waiting_mail().count()) == (["Scored 3.0"], 1)
    assert "Phoned" in signed_in("clinician").get("/alerts/?acknowledged").text


def test_an_acknowledgement_stays_with_the_figure_that_the_clinician_saw(patient, staff):
    response = key_in(patient, "baseline", -14, pain=81)
    acknowledge(staff)
    correct(response, weight=70)
    assert open_findings() == []
    correct(response, pain=100)
    assert open_findings() == ["Answered 100"]
    assert Alert.objects.get(note="Phoned").finding == "Answered 81"


def test_a_severe_tap_after_an_acknowledged_one_was_changed_raises_a_new_alert(
    study, staff, tablet
):
    page = tablet.open_for(enrol(study, start=0))
    page.answer(pain=95)
    acknowledge(staff)
    page.answer(pain=5)
    page.answer(pain=95)
    assert open_findings() == ["Answered 95"]


def test_a_note_written_as_the_alert_is_taken_back_is_kept(patient, signed_in):
    response = key_in(patient, "baseline", -14, pain=99)
    address = reverse("acknowledge", args=[Alert.objects.get().pk])
    void(response)
    clinician = signed_in("clinician")
    assert "has been retracted" in clinician.get(address).text
    clinician.post(address, {"note": "Phoned"})
    assert Alert.objects.get().note == "Phoned"


def test_an_imported_baseline_raises_the_alerts_of_answers_given_here(study, patient):
    key_in(patient, "week-1", -7, dry=2)
    bring_in(study, "P1,baseline,,,0,0,,99,,\n")
    assert open_findings() == [WORSE]


def test_an_unscheduled_visit_is_compared_only_with_a_baseline_before_it(patient):
    for on in (-20, -5):
        given = {"days": 1, "instruments": ["mouth"], "reason": "Pain", "by": BY}
        extra = attendance.add_visit(patient=patient, day=day(on), **given)
        later = key_in(patient, extra.timepoint, on, dry=2)
    key_in(patient, "baseline", -14, dry=0)
    assert Alert.objects.get().response == later


def test_alerts_follow_an_amendment_with_one_mail_for_the_site(study, patient):
    key_in(patient, "baseline", -14, dry=3)
    for code in ("P2", "P3"):
        key_in(enrol(study, code, start=-14), "baseline", -14, pain=70)
    source = PROTOCOL.replace("over: 80", "over: 60").replace("over: 2.2", "under: 0.2")
    assert "checked for alerts again" in next(Impact(study, read(source)).notes())
    amended(source)
    assert open_findings() == ["Answered 70", "Answered 70"]
    assert "amendment removed" in Alert.objects.get(taken_back=True).taken_back_because
    assert waiting_mail().get().subject == "Earlier answers now meet an alert rule"


def test_a_baseline_that_an_amendment_removes_is_still_the_baseline(patient):
    key_in(patient, "baseline", -14, dry=0)
    amended(PROTOCOL.replace("code: baseline", "code: first").replace("d baseline", "d first"))
    key_in(patient, "week-1", -7, dry=2)
    assert open_findings() == [WORSE]


def test_a_worsening_stays_when_an_amendment_removes_its_timepoint(patient):
    key_in(patient, "after", -7, dry=2)
    amended(PROTOCOL.replace("code: after", "code: later"))
    key_in(patient, "baseline", 0, dry=0)
    assert open_findings() == [WORSE]


def test_a_rescoring_changes_the_figures_and_leaves_an_acknowledgement_standing(study, staff):
    patient = enrol(study, start=-14)
    key_in(patient, "week-1", -7, dry=3, sore=3)
    acknowledge(staff)
    key_in(patient, "week-2", 0, dry=2, sore=2)
    move_to(version(SUMMED))
    assert open_findings() == ["Scored 4.0"]
    assert Alert.objects.get(note="Phoned", taken_back=False).finding == "Scored 6.0"
