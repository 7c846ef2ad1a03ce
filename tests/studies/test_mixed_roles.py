"""A permission is tested at each row's site, whatever roles a member holds at other sites."""

import io
import zipfile
from itertools import product

import pytest
from django.db import transaction
from django.urls import reverse

from accounts.audit import chain
from analytics.planning import changing
from exchange import tasks
from exchange.models import Export
from patients.enrolment import Newcomer, enrol
from patients.home import reminders
from patients.models import Patient
from studies import members
from studies.models import Role
from tests import cast
from tests.analytics.reporting import frozen
from tests.cast import BY
from tests.exchange.api.program import Program
from tests.exchange.files import HEADER, checked_upload
from tests.patients.amendments import reviewing

SITES = ("lisbon", "la")
# Each site's one patient has an ID, a name and an arm that no other text holds.
FACTS = {
    "lisbon": {"id": "LIS-71", "name": "Quintanilha", "arm": "Photon"},
    "la": {"id": "LAX-93", "name": "Featherstonhaugh", "arm": "Proton"},
}
SHOWN_TO = {
    "id": set(Role.values),
    "name": {"administrator", "coordinator", "clinician"},
    "arm": {"administrator", "coordinator"},
}
LISTS = ("today", "calendar", "alerts", "outbox", "tablets")
OF_THE_STUDY = ("study", "patients", "compliance", "visits", "data", "audit", "audit-file")
API_LISTS = ("patients", "events", "visits", "responses", "scores")


@pytest.fixture
def study(db, clock):
    """Blinded, with a response, an alert and a mail at each site."""
    study = cast.open_study(cast.PROTOCOL + "alerts: [{instrument: mouth, item: pain, over: 30}]")
    for site, facts in FACTS.items():
        at = study.sites.get(code=site)
        who = {"code": facts["id"], "name": facts["name"], "arm": facts["arm"]}
        newcomer = Newcomer(site=at, language="en", consent_on=at.day(), email="p@x.example", **who)
        patient = enrol(study=study, newcomer=newcomer, by=BY)
        reminders.write_due()
        cast.Device.paired(study, site).open_for(patient).finish(**cast.ANSWERS)
    changing.set_blinding(study=study, blinded=True, reason="By protocol", by=BY)
    return study


def appoint(study, user, *roles, may_export=False):
    for role, site in roles:
        site = site and study.sites.get(code=site)
        members.grant(study=study, user=user, role=role, site=site, may_export=may_export, by=BY)
    return cast.browser_of(user)


def everything_shown(study, user):
    """The text of each page, file and API answer that can hold a patient's row."""
    browser, program = cast.browser_of(user), Program.of(user)
    pages = [*map(reverse, LISTS), *(reverse(route, args=["oral"]) for route in OF_THE_STUDY)]
    calls = [reverse(f"api-{name}", args=["oral"]) for name in API_LISTS]
    for patient in study.patients.all():
        response = patient.visits.get(done=True).responses.get()
        pages += [reverse(route, args=[patient.pk]) for route in ("patient", "history")]
        pages.append(reverse("response", args=[response.pk]))
        calls += [f"/api/v1/patients/{patient.pk}/", f"/api/v1/responses/{response.pk}/"]
    replies = {page: browser.get(page) for page in pages}
    replies |= {call: program.get(call) for call in calls}
    texts = {address: reply.getvalue().decode() for address, reply in replies.items()}
    # The protocol, which is among the audit entries, lists the arms and is no secret.
    for listed in ("Photon, Proton", '""Photon"", ""Proton""'):
        texts = {address: text.replace(listed, "") for address, text in texts.items()}
    return texts


@pytest.mark.slow
@pytest.mark.parametrize("in_lisbon", Role.values)
def test_each_mix_of_roles_shows_of_a_site_only_what_the_roles_there_allow(study, staff, in_lisbon):
    """A role in Lisbon, with each role at all sites, and each in Los Angeles alone."""
    for other in product(Role.values, (None, "la")):
        roles = [(in_lisbon, "lisbon"), other]
        with transaction.atomic():
            appoint(study, staff["outsider"], *roles)
            texts = everything_shown(study, staff["outsider"])
            transaction.set_rollback(True)
        for site, (fact, shown_to) in product(SITES, SHOWN_TO.items()):
            where = [address for address, text in texts.items() if FACTS[site][fact] in text]
            is_allowed = any(role in shown_to for role, at in roles if at in (None, site))
            assert bool(where) == is_allowed, (roles, site, fact, where)


@pytest.mark.parametrize("sort", ["arm", "-arm"])
def test_sorting_by_arm_tells_nothing_of_the_arms_that_are_hidden(study, staff, sort):
    browser = appoint(study, staff["outsider"], ("investigator", None), ("coordinator", "lisbon"))
    cast.enrol(study, "LAX-94", "la")

    def order():
        page = browser.get(reverse("patients", args=["oral"]), {"sort": sort}).context["page"]
        return [patient.code for patient in page]

    before = order()
    Patient.objects.filter(code="LAX-93").update(arm="Photon")
    Patient.objects.filter(code="LAX-94").update(arm="Proton")
    assert order() == before


def test_an_import_checks_no_guess_at_an_arm_where_its_author_is_blind(study, staff):
    appoint(study, user := staff["outsider"], ("investigator", None), ("coordinator", "lisbon"))

    def faults(code, arm):
        row = f"{code},end,{arm},2027-03-10,1,0,,,,\n"
        return str(checked_upload(study, user, HEADER + row).findings.get("faults"))

    assert "is in the arm Photon" in faults("LIS-71", "Proton")
    assert faults("LAX-93", "Photon") == faults("LAX-93", "Proton")


def test_a_hash_lets_no_blind_monitor_test_a_guess_at_an_arm(study, signed_in):
    """Every other part of an entry is in the file, so trying each arm would find the right one."""
    chain.seal()
    last = chain.end().hash.encode()
    address = reverse("audit-file", args=["oral"])
    assert last in signed_in("administrator").get(address).getvalue()
    assert last not in signed_in("monitor").get(address).getvalue()


def test_an_export_holds_only_the_sites_of_the_role_that_may_export(study, staff):
    appoint(study, staff["outsider"], ("investigator", None))
    browser = appoint(study, staff["outsider"], ("monitor", "lisbon"), may_export=True)
    wanted = {"instrument": "mouth", "layout": "study", "format": "csv"}
    browser.post(reverse("export", args=["oral"]), wanted)
    tasks.run_job((export := Export.objects.get()).pk)
    reply = browser.get(reverse("download-export", args=["oral", export.pk]))
    with zipfile.ZipFile(io.BytesIO(reply.getvalue())) as files:
        text = "".join(files.read(name).decode() for name in files.namelist())
    assert [FACTS[site]["id"] in text for site in SITES] == [True, False]


def test_the_data_behind_a_report_need_the_right_to_export_from_every_site(study, staff):
    kept = frozen(study, by=staff["investigator"])
    page = reverse("frozen-report", args=["oral", kept.pk])
    appoint(study, staff["outsider"], ("investigator", None))
    for site, status in [("lisbon", 403), (None, 200)]:
        browser = appoint(study, staff["outsider"], ("monitor", site), may_export=True)
        assert browser.get(page + "report.zip").status_code == status
        assert ("report.zip" in browser.get(page).text) == (status == 200)


def test_a_role_in_another_study_at_the_same_site_shows_nothing_more_of_this_one(study, staff):
    """The two studies share the site's tablets, and a patient of this one is using one."""
    other = cast.open_study(cast.PROTOCOL.replace("code: oral", "code: other"))
    cast.enrol(other, "Theirs")
    patient = cast.enrol(study, "LIS-72", name="Albuquerque")
    cast.Device.paired(study, name="Shared").open_for(patient).answer(dry=1)
    browser = appoint(other, staff["outsider"], ("administrator", None))
    text = "".join(browser.get(reverse(route)).text for route in LISTS)
    assert "Theirs" in text
    secrets = [*FACTS["lisbon"].values(), "LIS-72", "Albuquerque", "p@x.example"]
    assert [word for word in secrets if word in text] == []


def test_an_amendments_review_lists_patients_only_where_their_arm_may_be_seen(study, staff):
    """Otherwise a draft with a timepoint for one arm would list that arm, and leave no trace."""
    browser = appoint(study, staff["operator"], ("investigator", None), ("coordinator", "lisbon"))
    text = reviewing(browser, study).page.text
    assert [FACTS[site]["id"] in text for site in SITES] == [True, False]
