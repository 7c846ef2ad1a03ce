import logging
from copy import deepcopy
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse

from accounts import mail
from accounts.models import AuditEntry, Mail
from analytics.study_report import report_on
from candor_base.yaml import as_yaml
from config.logs import RedactingFormatter
from questionnaires.editor import drafts
from questionnaires.models import Rater, Rating
from questionnaires.panel import raters, results
from questionnaires.panel.indices import CLARITY, CRITERIA, Tally
from tests.cast import BY, audited, instrument
from tests.exchange.exporting import move_to

MATTERS = CRITERIA[0]


@pytest.fixture
def draft(study):
    data = instrument().to_data()
    data["scales"][0]["title"] = "Mouth trouble"
    return drafts.create(data=data, by=BY)


@pytest.fixture
def act(draft, signed_in):
    """The investigator presses a button on the panel's page."""
    browser, address = signed_in("investigator"), reverse("panel", args=[draft.pk])
    return lambda do, **fields: browser.post(address, {"do": do, **fields}, follow=True)


class Member:
    def __init__(self, draft, kind="expert", language="en"):
        self.rater, token = raters.invite(draft=draft, kind=kind, language=language, days=7, by=BY)
        self.link, self.browser = reverse("rate", args=[token]), Client(enforce_csrf_checks=True)
        self.ids = {row["code"]: row["id"] for row in draft.content["items"]}

    def open(self, code=None):
        return self.browser.get(self.link, {"item": self.ids[code]} if code else {})

    def rate(self, code, *scores, comment="", page=None):
        fields = {f"score-{n}": score for n, score in enumerate(scores)}
        sealed = (page or self.open(code)).context["sealed"]
        return self.browser.post(self.link, fields | {"sealed": sealed, "comment": comment})


def edit(draft, change):
    content = deepcopy(seen := draft.content)
    change(content["items"])
    drafts.save(draft=draft, seen=seen, content=content, by=BY)


def rated(draft):
    return {item.code: item for item in results.summary(draft).items}


def test_the_indices_are_those_worked_out_by_hand(draft):
    scores = {"dry": [4, 3, 3, 4], "sore": [4, 2, 3, 3], "pain": [1, 2, 4]}
    experts = [Member(draft) for _ in range(4)]
    for code, given in scores.items():
        for expert, score in zip(experts, given, strict=False):
            expert.rate(code, score)
    Member(draft, "patient", "pt").rate("dry", 2)
    summary = results.summary(draft)
    assert [rated(draft)[code].tallies[MATTERS] for code in scores] == [(4, 4), (3, 4), (1, 3)]
    assert summary.scale(MATTERS) == pytest.approx(((1 + 3 / 4 + 1 / 3) / 3, 1 / 3, 3))
    assert (summary.scale(CLARITY), summary.scale(CRITERIA[1])) == ((0, 0, 1), None)
    assert (summary.experts, summary.patients) == (4, 1)
    assert [Tally(*each).is_low for each in ((7, 9), (3, 4), (0, 2))] == [False, True, False]


def test_a_rater_comes_back_to_all_that_they_gave(draft, act):
    expert = Member(draft)
    expert.rate("dry", *[4] * 7)
    expert.rate("sore", 2, comment="<b>Which</b> part?")
    expert.browser = Client()
    assert expert.open().context["upcoming"] == expert.ids["sore"]
    page = expert.open("sore")
    assert page.context["criteria"][:2] == [(MATTERS, 2), (CRITERIA[1], None)]
    assert "&lt;b&gt;Which" in page.text
    assert "&lt;b&gt;Which" in act("").text


def test_a_patient_rates_clarity_in_their_language(draft):
    page = Member(draft, "patient", "pt").open("dry").text
    assert all(words in page for words in ("Boca seca", "Raramente", "Muito clara", "text-size"))
    assert MATTERS not in page


def test_a_rating_counts_only_for_the_wording_that_was_shown(draft):
    early, slow, patient = Member(draft), Member(draft), Member(draft, "patient", "pt")
    early.rate("dry", 1, comment="Too short")
    patient.rate("dry", 4)
    left_open = slow.open("dry")
    edit(draft, lambda items: items[0]["text"].update(en="Was your mouth dry?"))
    slow.rate("dry", 1, page=left_open)
    item = rated(draft)["dry"]
    assert (item.tallies, item.outdated) == ({CLARITY: (1, 1)}, 2)
    assert item.comments[0].earlier_wording == "Dry mouth"
    assert "reworded since" in early.open("dry").text
    early.rate("dry", 4)
    edit(draft, lambda items: items[0].update(code="dryness"))
    assert (rated(draft)["dryness"].tallies[MATTERS], Rating.objects.count()) == ((1, 1), 4)


def test_ratings_outlast_the_drafts_trip_through_a_file(draft, signed_in):
    Member(draft).rate("dry", 4)
    file = SimpleUploadedFile("mouth.yaml", as_yaml(draft.data).encode())
    signed_in("investigator").post(
        reverse("draft", args=[draft.pk]), {"do": "upload", "definition": file}
    )
    draft.refresh_from_db()
    assert audited("draft edited").exists()
    assert (rated(draft)["dry"].tallies, rated(draft)["dry"].is_removed) == (
        {MATTERS: (1, 1)},
        False,
    )


def test_the_investigator_picks_the_criteria_and_whom_to_count(draft, act):
    expert = Member(draft)
    expert.rate("dry", 4, 1)
    assert "Give 1 to 12" in act("criteria", criteria="x" * 200).text
    act("criteria", criteria=f"It is short\r\n{MATTERS}\r\n")
    assert expert.open("dry").context["criteria"] == [("It is short", None), (MATTERS, 4)]
    act(f"set-aside:{expert.rater.pk}")
    assert (rated(draft)["dry"].tallies, results.summary(draft).set_aside) == ({}, 1)


def test_a_link_is_not_used_up_nor_kept_and_ends_when_it_should(draft, act, clock):
    expert, other = Member(draft), Member(draft)
    token, entries = expert.link.split("/")[2], AuditEntry.objects.count()
    page = expert.open("dry")
    assert (expert.open().status_code, AuditEntry.objects.count()) == (200, entries)
    assert token not in str([*Rater.objects.values(), *AuditEntry.objects.values()])
    assert token not in RedactingFormatter().format(logging.makeLogRecord({"msg": expert.link}))
    assert other.rate("dry", 4, page=page).status_code == 400
    act(f"revoke:{expert.rater.pk}")
    assert expert.rate("dry", 4, page=page).status_code == 404
    renewed = act(f"renew:{expert.rater.pk}").context["link"]
    clock.shift(timedelta(days=8))
    assert [Client().get(a).status_code for a in (expert.link, other.link, renewed)] == [
        404,
        404,
        200,
    ]
    drafts.publish(draft=draft, by=BY)
    assert (Client().get(renewed).status_code, Rating.objects.count()) == (404, 0)


def test_an_invitation_is_mailed_in_the_patients_language_and_names_nobody(act, smtp):
    invitation = {"kind": "patient", "language": "pt", "days": 5, "email": "p@example.org"}
    assert "Do not enter a name" in act("invite", **invitation, name="Maria").text
    link = act("invite", **invitation).context["link"]
    assert link.split("/")[-2] in Mail.objects.get().body
    mail.send_waiting()
    sent = Mail.objects.get()
    assert (sent.state, sent.subject) == ("sent", "Ajude-nos a rever um questionário")
    assert link.split("/")[-2] not in sent.body


def test_the_summary_and_decisions_reach_the_report_of_that_version_alone(
    study, draft, act, signed_in
):
    for score in (4, 4, 1):
        expert = Member(draft)
        expert.rate("dry", score, comment="Private remark")
        expert.rate("note", 1)
    act("decide", item=expert.ids["dry"], choice="reword")
    act("decide", item=expert.ids["note"], choice="drop", reason="Nobody reads it")
    review = signed_in("investigator").get(reverse("review-draft", args=[draft.pk])).text
    assert "decided to drop note: not removed" in review
    assert audited("item decided").filter(reason="Nobody reads it").count() == 1
    edit(draft, lambda items: items.pop())
    version = drafts.publish(draft=draft, by=BY)
    assert "has been published" in act("decide", item=expert.ids["dry"], choice="keep").text
    assert "Content validity" not in report_on(study, "mouth").file("html").decode()
    move_to(study, version.instrument)
    report = report_on(study, "mouth")
    assert report.results.of("content", versus=MATTERS) == pytest.approx(
        {"items": 1, "s_cvi_ave": 2 / 3, "s_cvi_ua": 0}
    )
    text = report.file("html").decode()
    for words in ("3 experts", "0.67*", "0/3", "Nobody reads it", "not reworded", "Polit and Beck"):
        assert words in text
    assert "Private remark" not in text
    assert all(report.file(format) for format in ("pdf", "docx", "xlsx"))
