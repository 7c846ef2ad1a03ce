import re
from datetime import date

import pytest
from django.urls import reverse

from accounts.models import Mail
from candor_base.refusal import Refusal
from patients import responses
from patients.events import move_event
from patients.models import Alert
from patients.tasks import rescore_stale, send_mail
from tests import cast
from tests.cast import BY, NAME
from tests.exchange.files import ROWS, bring_in

RULES = """
alerts:
  - {instrument: mouth, item: night, answers: [3]}
  - {instrument: mouth, item: pain, over: 80}
  - {instrument: mouth, scale: total, over: 2.5}
  - {instrument: mouth, scale: total, worse_by: 1.5}
"""


@pytest.fixture
def study(db, clock):
    study = cast.open_study(cast.PROTOCOL + RULES)
    study.staff = cast.appoint(study)
    return study


@pytest.fixture
def staff(study):
    return study.staff


def open_alerts():
    return [(each.about, each.finding) for each in Alert.objects.open().order_by("pk")]


def test_one_severe_answer_on_an_abandoned_form_is_raised_and_mailed(page, smtp, clock):
    page.answer(sore=1, night=3)
    assert open_alerts() == [("At night: Always", "Answered “Always”")]
    clock.shift(31)
    send_mail()
    (message,) = smtp.received
    assert message["To"] == "clinician@example.org"
    assert "/alerts/" in message.get_content()
    assert not any(word in message.get_content() for word in (*NAME.split(), "P1", "night", "oral"))


def test_the_outbox_leads_from_an_alerts_mail_to_the_alerts(page, staff):
    page.answer(sore=1, night=3)
    outbox = cast.browser_of(staff["administrator"]).get(reverse("outbox")).text
    assert re.search(r'<a href="http[^"]+/alerts/"', outbox)


def test_a_slip_of_the_finger_is_taken_back_before_any_mail_goes(page, smtp, clock):
    page.answer(pain=95)
    page.answer(pain=15)
    clock.shift(31)
    send_mail()
    assert (open_alerts(), smtp.received) == ([], [])
    page.finish(pain=81)
    assert open_alerts() == [("Pain: over 80", "Answered 81")]


def test_a_severe_answer_that_is_then_hidden_or_only_at_the_limit_raises_nothing(page):
    page.finish(dry=3, night=3, pain=80, sore=0)
    assert open_alerts() == []


def test_a_submit_sent_again_raises_each_alert_once_with_one_mail(page):
    taps = [*page.answers(dry=3, sore=3, night=3), page.tap("submit")]
    for _ in range(2):
        page.send(taps)
    page.send([page.tap("submit")])
    assert [about for about, _ in open_alerts()] == ["At night: Always", "total: over 2.5"]
    assert Mail.objects.count() == 1


def test_worsening_is_counted_from_baseline_in_the_scales_direction(study, tablet):
    for code, before, after in [("A", 1, 2), ("B", 2, 0), ("C", 0, 2)]:
        patient = cast.enrol(study, code)
        tablet.open_for(patient).finish(dry=before, sore=before)
        move_event(patient=patient, event="treatment_end", day=date(2027, 3, 10), by=BY)
        tablet.open_for(patient).finish(dry=after, sore=after)
    assert open_alerts() == [
        ("total: 1.5 or more worse than at baseline", "Scored 2.0, from 0.0 at baseline")
    ]


def test_a_correction_can_raise_an_alert_and_an_import_cannot(study, page):
    response = page.finish(dry=3, sore=1)
    bring_in(study, ROWS)
    assert open_alerts() == []
    responses.correct(response=response, changes={"sore": 3}, reason="Misread", by=BY)
    rescore_stale()
    assert open_alerts() == [("total: over 2.5", "Scored 3.0")]


def test_a_clinician_acknowledges_with_a_note_and_a_second_is_told(page, signed_in):
    page.answer(pain=99)
    clinician, address = (
        signed_in("clinician"),
        reverse("acknowledge", args=[Alert.objects.get().pk]),
    )
    assert "Alerts (1)" in clinician.get("/", follow=True).text
    assert "Pain: over 80" not in signed_in("elsewhere").get("/alerts/").text
    assert clinician.post(address, {"note": ""}).status_code == 200
    assert clinician.post(address, {"note": "Phoned"}).status_code == 302
    assert "already: Phoned" in signed_in("administrator").post(address, {"note": "Seen"}).text
    assert "Phoned" in clinician.get("/alerts/?acknowledged").text
    assert open_alerts() == []


def test_a_site_without_a_clinician_mails_the_administrators(study):
    cast.Device.paired(study, "la").open_for(cast.enrol(study, "L", site="la")).answer(pain=99)
    assert Mail.objects.get().to == "administrator@example.org"


@pytest.mark.django_db
@pytest.mark.parametrize(
    ("rule", "words"),
    [
        ("item: nigth, answers: [3]", "did you mean night"),
        ("item: night, answers: [7]", "7 is not an option"),
        ("scale: total, over: 3", "total runs from 0 to 3"),
        ("scale: total", "no threshold of its own"),
        ("item: note, over: 1", "no numbers"),
    ],
)
def test_a_rule_that_could_never_fire_is_refused(rule, words):
    with pytest.raises(Refusal, match=words):
        cast.open_study(cast.PROTOCOL + f"alerts: [{{instrument: mouth, {rule}}}]")
