from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from accounts.models import AuditEntry
from candor_base.refusal import Refusal
from patients.bulk_enrolment.sheet import read_sheet
from patients.models import Patient
from tests.cast import BORN, NAME, PROTOCOL, enrol, open_study
from tests.studies.editing import Editor

SHEET = f"""Study ID,Name,born,email,site,language,arm,consent_on,Treatment end,ward
007,{NAME},1954-07-19,z@example.org,Lisbon,Portuguese,photon,2027-03-01,2027-05-20,3
NA,,,,lisbon,en,Proton,2027-03-02,,
"""


def upload(browser, content):
    file = SimpleUploadedFile(
        "list.csv", content if isinstance(content, bytes) else content.encode()
    )
    return Editor(browser, browser.post(reverse("intake", args=["oral"]), {"file": file}))


def post(page, **fields):
    held = {name: values[0] for name, values in page.values.items()}
    reply = page.browser.post(reverse("intake", args=["oral"]), held | fields, follow=True)
    return Editor(page.browser, reply)


def test_patients_are_previewed_and_then_enrolled_with_no_name_on_record(signed_in):
    preview = upload(signed_in("coordinator"), SHEET)
    assert NAME in preview.page.text
    assert "Columns not read: ward." in preview.page.text
    assert not Patient.objects.exists()

    done = post(preview, enrol="").page
    assert "Enrolled 2 patients." in done.text
    first, second = Patient.objects.order_by("pk")
    assert (first.code, first.arm, first.language, second.code) == ("007", "Photon", "pt", "NA")
    assert (first.identity.name, first.identity.born) == (NAME, date(1954, 7, 19))
    assert first.visits.get(timepoint="end").target == date(2027, 5, 20)
    elsewhere = repr([*AuditEntry.objects.values(), done.redirect_chain])
    assert not [word for word in (*NAME.split(), "1954", "z@example") if word in elsewhere]
    assert post(preview, enrol="").page.redirect_chain == done.redirect_chain
    assert Patient.objects.count() == 2
    assert "007 is in this study already" in upload(preview.browser, SHEET).page.text


def test_every_bad_cell_is_named_and_nobody_is_enrolled(signed_in):
    bad = "007,,1954-07-19,no-at,lisbon,Klingon,Neutron,2027-03-11,,\n,,,,lisbon,en,Proton,,,\n"
    page = post(upload(signed_in("coordinator"), SHEET + bad), enrol="").page
    assert sorted(fault.partition(":")[0] for fault in page.context["faults"]) == [
        *("row 4, Study ID", "row 4, arm", "row 4, consent_on", "row 4, email", "row 4, language"),
        *("row 5, Study ID", "row 5, consent_on"),
    ]
    assert not Patient.objects.exists()


def test_a_date_that_cannot_be_read_hides_no_other_fault_in_the_dates(signed_in):
    sheet = """patient,language,arm,born,consent_on,treatment_end
1,en,Photon,31/02/1955,,
2,en,Photon,14/03/2055,last week,
3,en,Photon,,20/03/2027,
"""
    assert upload(signed_in("coordinator"), sheet).page.context["faults"] == [
        "row 2, consent_on: is empty, and nobody is enrolled without consent",
        "row 2, born: 31/02/1955 is not a date, such as 2026-03-31",
        "row 3, born: 14 Mar 2055 is in the future",
        "row 3, consent_on: last week is not a date, such as 2026-03-31",
        "row 4, consent_on: 20 Mar 2027 is in the future",
    ]


def test_a_coordinator_enrols_only_at_their_own_site(signed_in):
    page = post(upload(signed_in("elsewhere"), SHEET), enrol="").page
    assert page.context["faults"][0] == "row 2, site: Lisbon is not one of la"
    assert not Patient.objects.exists()


def test_dates_and_encoding_is_given_without_sending_the_file_again(signed_in):
    sheet = "patient,name,language,arm,consent_on\n1,Дарья,en,Photon,01/02/2027\n"
    refused = upload(signed_in("coordinator"), sheet.encode("windows-1251"))
    assert "--" not in "".join(refused.page.context["faults"])
    assert "choose the order of dates below" in post(refused, encoding="windows-1251").page.text
    post(post(refused, dates="dmy", encoding="windows-1251"), enrol="")
    patient = Patient.objects.get()
    assert (patient.consent_on, patient.identity.name) == (date(2027, 2, 1), "Дарья")


def test_the_blank_sheet_can_be_filled_in_and_sent_back(signed_in):
    browser = signed_in("coordinator")
    blank = browser.get(reverse("intake-sheet", args=["oral"])).content
    assert "has no patients" in upload(browser, blank).page.text
    post(upload(browser, blank + b"P9,,,,,en,Proton,2027-03-01,v2,,\r\n"), enrol="")
    assert Patient.objects.get().consent_version == "v2"


def test_cohorts_and_characteristics_are_read_even_if_named_like_another_column(db, clock):
    study = open_study(
        PROTOCOL
        + "cohorts: [{code: ward, who: chosen}, {code: drawn, who: random, share: 0.5}]\n"
        + "characteristics: [{code: weight}, {code: site, choices: [Mouth, Larynx]}]\n"
    )
    sheet = "patient;site;language;arm;consent_on;cohorts;weight;about_site\n"
    sheet += "1;la;en;Photon;2027-03-01;Ward;70,5;larynx\n"

    def read(text):
        return read_sheet(text.encode(), name="l.csv", study=study, sites=list(study.sites.all()))

    (newcomer,) = read(sheet).newcomers.values()
    assert (newcomer.site.code, newcomer.cohorts) == ("la", {"ward"})
    assert newcomer.characteristics == {"weight": 70.5, "site": "Larynx"}
    with pytest.raises(Refusal, match="row 2, cohorts: drawn is drawn at random"):
        read(sheet.replace("Ward", "drawn"))


def test_one_person_under_two_study_ids_is_pointed_out(study, signed_in):
    enrol(study, "1", name=NAME, born=BORN)
    enrol(study, "2", site="la", name="Rui", born=BORN)
    rows = [("3", NAME.upper()), ("4", "Rui"), ("5", "Rui"), ("6", ""), ("7", "")]
    sheet = "patient,name,born,language,arm,consent_on\n" + "".join(
        f"{code},{name},{BORN},en,Photon,2027-03-01\n" for code, name in rows
    )
    assert upload(signed_in("coordinator"), sheet).page.context["notes"] == [
        "Row 2 has the same name and date of birth as 1, who is enrolled.",
        "Row 4 has the same name and date of birth as row 3.",
    ]
