import csv
import hashlib
import io

import pytest
from django.apps import apps
from django.db import IntegrityError, connection, transaction
from django.urls import reverse

from accounts import audit
from accounts.audit import chain
from accounts.models import AuditEntry, ChainEnd, Mail
from analytics.models import Rendering
from candor_base.refusal import Refusal
from patients import erasure
from patients.home import reminders
from patients.models import Response
from tests import tampering
from tests.analytics.reporting import frozen
from tests.candor.commands import candor
from tests.cast import BORN, BY, NAME, audited, enrol
from tests.exchange.api.program import Program

ENTRIES = AuditEntry.objects


@pytest.fixture
def sealed(response):
    assert chain.seal() == ENTRIES.count() > 5


@pytest.mark.slow
@pytest.mark.parametrize(
    "change",
    [
        lambda: ENTRIES.update(actor="someone else"),
        lambda: ENTRIES.filter(position=None).update(reason="An afterthought"),
        lambda: ENTRIES.filter(position=1).update(hash="0"),
        lambda: ENTRIES.filter(position=1).delete(),
        lambda: ENTRIES.filter(position=None).delete(),
    ],
)
def test_the_database_refuses_to_change_an_entry_sealed_or_not(study, sealed, change):
    enrol(study, "P2")
    with pytest.raises(IntegrityError, match="never changes"), transaction.atomic():
        change()


def test_sealing_goes_on_from_where_it_stopped_whatever_the_entries_hold(study, sealed):
    awkward = {"big": 1e20, "zero": -0.0, "third": 1 / 3, "疲劳": [None, True, {"b": 1, "a": 2.0}]}
    for _ in range(chain.BATCH + 1):
        audit.note(BY, "something done", study, **awkward)
    assert [chain.seal(), chain.seal()] == [chain.BATCH + 1, 0]
    assert f"link {ENTRIES.count()}, {ENTRIES.first().hash}" in candor("verify").stdout


def test_the_form_of_a_hash_never_changes(clock):
    entry = AuditEntry(id=7, actor="a@b.c", action="done", subject="study 1", details={"n": 1})
    hashed = b'["x", "2027-03-10T12:00:00.000000+00:00", 7, "a@b.c", null, "done", "study 1", '
    hashed += b'null, null, null, "", {"n": 1.0}]'
    assert chain.hash_of(entry, "x") == hashlib.sha256(hashed).hexdigest()


@pytest.mark.parametrize(
    ("tamper", "place"),
    [
        (lambda: ENTRIES.filter(position=3).update(details={"role": "monitor"}), "link 3: it, or"),
        (lambda: ENTRIES.filter(position=3).delete(), "link 4: the entries before it are gone"),
        (lambda: ENTRIES.filter(position__gt=4).delete(), "the last entry that was sealed is gone"),
        (lambda: ChainEnd.objects.update(hash="0"), "the last entry that was sealed is gone"),
        (
            lambda: Response.objects.update(answers={"dry": 3}),
            "oral, patient P1, baseline, mouth.total",
        ),
    ],
)
def test_verify_names_the_place_of_a_change_made_behind_its_back(sealed, tamper, place):
    tampering.drop_guards(connection)
    tamper()
    with pytest.raises(Refusal, match=place):
        candor("verify")


@pytest.mark.slow
def test_verify_notices_a_frozen_file_that_was_replaced(study, staff, response):
    kept = frozen(study, by=staff["investigator"])
    candor("verify")
    Rendering.objects.filter(frozen=kept, format="pdf").update(content=b"%PDF")
    with pytest.raises(Refusal, match=r"For the paper\), pdf"):
        candor("verify")


def test_an_identity_is_erased_everywhere_and_the_chain_stays_whole(study):
    patient = enrol(study, "P1", name=NAME, born=BORN, email="zq@example.org")
    reminders.write_due()
    assert Mail.objects.get().to == "zq@example.org"
    chain.seal()
    erasure.erase_identity(patient=patient, reason="They asked", by=BY)
    stored = str([list(model.objects.values()) for model in apps.get_models()])
    assert not any(word in stored for word in (*NAME.split(), repr(BORN), "zq@", "/my/"))
    assert Mail.objects.get().state == "cancelled"
    assert "is whole" in candor("verify").stdout


@pytest.mark.slow
def test_each_view_of_a_patient_is_recorded_but_no_refresh(staff, signed_in, patient, response):
    browser, page = signed_in("clinician"), reverse("patient", args=[patient.pk])
    browser.get(page)
    browser.get(page, headers={"HX-Request": "true"})
    browser.get(reverse("response", args=[response.pk]))
    signed_in("outsider").get(page)
    program = Program.of(staff["monitor"])
    program.read(f"patients/{patient.pk}/")
    program.read("studies/oral/responses/")
    viewers = (
        audited("patient viewed").filter(patient_id=patient.pk).values_list("actor", flat=True)
    )
    assert sorted(viewers) == ["clinician@example.org"] * 2 + ["monitor@example.org"]
    assert audited("records read").get().details["records"] == 1


def test_a_monitor_filters_and_exports_the_trail_of_their_sites(study, staff, signed_in, sealed):
    enrol(study, "=1+1", site="la")

    def exported(**query):
        reply = signed_in("monitor").get("/studies/oral/audit.csv", query)
        return list(csv.DictReader(io.StringIO(reply.getvalue().decode("utf-8-sig"))))

    rows = exported(what="Enrolled", since="2027-03-10", until="2027-03-10")
    assert [(row["action"], len(row["hash"])) for row in rows] == [
        ("patient enrolled", n) for n in (64, 0)
    ]
    assert exported(since="2027-03-11") == []
    assert audited("audit trail exported").count() == 2
    staff["monitor"].memberships.update(site=study.sites.get(code="la"))
    assert [row["action"] for row in exported(who="candor")] == ["role given", "patient enrolled"]
    assert "valid date" in signed_in("monitor").get("/studies/oral/audit/?since=May").text
