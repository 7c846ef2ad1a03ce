"""Importing in the browser, with the worker's part run in this process."""

import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from exchange import jobs, tasks
from exchange.imports import uploads
from exchange.models import Import, Piece
from patients.models import Patient, Response
from tests.cast import PROTOCOL, audited, enrol
from tests.exchange.exporting import answer
from tests.exchange.files import HEADER, ROWS, checked_upload
from tests.patients.amendments import amended

AWKWARD = """\
Who;Name;Visit;Group;Date;Q1;sore;night
007;Ann Example;Start;A;03/02/2027;1;9;
"""


class Desk:
    """A member's way through one import."""

    def __init__(self, browser, text, like=""):
        file = SimpleUploadedFile("old.csv", text.encode())
        fields = {"instrument": "mouth", "file": file, "like": like}
        sent = browser.post(reverse("upload", args=["oral"]), fields)
        self.browser, self.address = browser, sent.url
        assert "Checking every row" in browser.get(self.address).text
        self.work()

    def work(self):
        tasks.run_job(Import.objects.latest("pk").pk)
        self.page = self.browser.get(self.address)

    def press(self, button="check", **changes):
        """`changes` are by the fields' labels."""
        form, job = self.page.context["form"], self.page.context["job"]
        sent = {field.name: changes.pop(field.label, field.value()) or "" for field in form}
        assert not changes
        return self.browser.post(self.address, sent | {button: "", "seen": job.claim}, follow=True)

    @property
    def faults(self):
        return [" | ".join(fault) for fault in self.page.context["page"]]


def test_a_member_settles_each_doubt_and_then_confirms(signed_in):
    desk = Desk(signed_in("coordinator"), AWKWARD)
    assert desk.faults == [
        " | patient | there is no such column; choose its column below",
        " | dry | there is no such column",
        "2 | Visit | Start is not a timepoint of this study; match it below",
        "2 | sore | 9 is not one of 0, 1, 2, 3",
        "2 | Date | 03/02/2027 could be 3 February 2027 or 2 March 2027; "
        "choose the order of dates below",
    ]
    desk.press("confirm")
    assert not Import.objects.get().confirmed
    columns = {"Participant ID": "Who", "Arm": "Group", "dry. Dry mouth": "Q1", "Start": "baseline"}
    desk.press(**columns, **{"Order of dates": "dmy", "Codes for no answer": "9, 99"})
    desk.work()
    assert desk.faults == ["2 | Group | A is not one of the arms Photon, Proton; match it below"]
    assert "checked first" in desk.press("confirm", A="Proton").text
    desk.work()
    assert "3 Feb 2027" in desk.page.text
    assert "Ann Example" not in str(Import.objects.get().findings)
    assert not Patient.objects.exists()
    desk.press("confirm")
    desk.work()
    assert "The import is stored" in desk.page.text
    response = Response.objects.get()
    assert (response.answers["dry"], response.answers["sore"]) == (1, None)
    assert (response.visit.patient.arm, response.visit.patient.site.code) == ("Proton", "lisbon")
    assert audited("answers imported").get().actor == "coordinator@example.org"
    assert not Piece.objects.exists()


def test_every_problem_is_kept_and_not_only_the_first_fifty(signed_in):
    rows = "".join(f"P{n},baseline,Photon,,{n + 7},0,,,,\n" for n in range(120))
    desk = Desk(signed_in("coordinator"), HEADER + rows)
    last = desk.browser.get(desk.address, {"page": 3}).context["page"]
    assert last[-1] == ["121", "dry", "126 is not one of 0, 1, 2, 3"]


def test_a_file_that_cannot_be_read_says_why(signed_in):
    assert "is a PDF" in Desk(signed_in("coordinator"), "%PDF-1.7").faults[0]


def test_a_member_imports_only_at_their_own_sites(study, signed_in):
    answer(study, enrol(study, "Far", "la"), {"dry": 3})
    text = "patient,site,arm,dry,sore,night\nFar,,Proton,1,0,\nNew,la,Photon,1,0,\n"
    assert Desk(signed_in("coordinator"), text).faults == [
        "2 | patient | Far is the participant ID of a patient at a site where you do not work",
        "3 | site | you do not enrol patients at Los Angeles",
    ]


def test_a_response_that_arrives_after_the_check_is_reported_and_kept(study, patient, signed_in):
    desk = Desk(signed_in("coordinator"), HEADER + ROWS + "P1,baseline,,,1,0,,,,\n")
    desk.press("confirm")
    answer(study, patient, {"dry": 3})
    desk.work()
    assert "differs from the response stored" in desk.faults[0]
    assert Response.objects.count() == 1


def test_confirming_twice_queues_it_once(signed_in):
    desk = Desk(signed_in("coordinator"), HEADER + ROWS)
    desk.press("confirm")
    assert "has changed since you opened the page" in desk.press("confirm").text
    assert audited("import confirmed").count() == 1


@pytest.mark.parametrize("change", ["discarded", "role taken"])
def test_a_confirmed_import_that_is_overtaken_stores_nothing(study, staff, monkeypatch, change):
    job = checked_upload(study, user := staff["coordinator"])
    uploads.confirm(job=job, seen=job.claim, by=user)
    if change == "discarded":
        monkeypatch.setattr(jobs.Claim, "progress", lambda *_: Import.objects.all().delete())
    else:
        user.memberships.all().delete()
    tasks.run_job(job.pk)
    assert not Patient.objects.exists()


def test_a_problem_that_comes_often_gets_one_line_and_hides_no_other(signed_in):
    rows = "".join(f"P{n},baseline,Photon,,99,99,,,,\n" for n in range(60))
    desk = Desk(signed_in("coordinator"), HEADER + rows + "Z,baseline,Photon,,7,0,,,,\n")
    assert desk.faults == [
        "2, 3, 4 and 57 more | dry, sore | 99 is not one of 0, 1, 2, 3 (120 times); "
        "if it means no answer, add it to the codes below",
        "62 | dry | 7 is not one of 0, 1, 2, 3",
    ]
    assert "are listed" not in desk.page.text


def matched(browser):
    desk = Desk(browser, AWKWARD)
    columns = {"Participant ID": "Who", "Arm": "Group", "dry. Dry mouth": "Q1", "Start": "baseline"}
    desk.press(**columns, **{"Order of dates": "dmy", "Date answered": "Name"})
    desk.work()
    return desk, Import.objects.get()


def test_a_mended_file_keeps_the_matches_and_takes_the_place_of_the_first(signed_in):
    desk, first = matched(signed_in("coordinator"))
    assert f"?like={first.pk}" in desk.page.text
    offer = desk.browser.get(reverse("data", args=["oral"]), {"like": first.pk})
    assert f'name="like" value="{first.pk}"' in offer.text
    mended = "Who;Visit;Group;Q1;sore;night\n007;Start;Proton;1;0;\n"
    desk = Desk(desk.browser, mended, like=first.pk)
    assert desk.faults == [" | date | there is no column called Name"]
    desk.press()
    desk.work()
    assert Import.objects.get().can_be_stored


def test_nobody_starts_from_the_matches_of_another_member(signed_in):
    _, theirs = matched(signed_in("coordinator"))
    desk = Desk(signed_in("investigator"), AWKWARD, like=theirs.pk)
    assert "patient | there is no such column" in desk.faults[0]
    assert Import.objects.count() == 2


def test_another_questionnaire_takes_over_every_match_but_those_of_the_items(study, signed_in):
    _, first = matched(signed_in("coordinator"))
    stream = io.BytesIO(AWKWARD.encode())
    second = uploads.upload(
        study=study, instrument="grix", name="old.csv", stream=stream, like=first, by=first.user
    )
    assert second.choices["columns"] == {"patient": "Who", "arm": "Group", "date": "Name"}
    assert second.choices["timepoints"] == {"Start": "baseline"}
    assert Import.objects.count() == 2


@pytest.mark.parametrize(("role", "is_offered"), [("coordinator", True), ("investigator", False)])
def test_enrolling_from_a_sheet_is_offered_only_to_those_who_may(signed_in, role, is_offered):
    page = signed_in(role).get(reverse("data", args=["oral"]))
    assert (reverse("intake", args=["oral"]) in page.text) == is_offered


def test_a_teams_own_words_for_a_characteristic_are_matched_on_the_page(study, signed_in):
    about = "characteristics: [{code: sex, choices: [Female, Male]}]\nevents:"
    amended(PROTOCOL.replace("events:", about))
    rows = "A,Photon,F,1,0,\nB,Photon,male,1,0,\nC,Photon,?,1,0,\n"
    desk = Desk(signed_in("coordinator"), "patient,arm,sex,dry,sore,night\n" + rows)
    desk.press(**{"Sex: F": "Female", "Sex: ?": "-"})
    desk.work()
    desk.press("confirm")
    desk.work()
    assert dict(Patient.objects.values_list("code", "characteristics")) == {
        "A": {"sex": "Female"},
        "B": {"sex": "Male"},
        "C": {},
    }
