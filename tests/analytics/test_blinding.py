import io
import zipfile

import pytest
from django.urls import reverse

from analytics.models import Analysis
from tests.analytics.reporting import computed, frozen, rows
from tests.cast import audited, enrol
from tests.exchange.files import bring_in

STUDY = "/studies/oral/"
ARMS = ("Photon", "Proton")


def names_an_arm(text):
    return any(arm in text for arm in ARMS)


@pytest.fixture
def kept(study, staff, signed_in):
    """Results are computed and one is frozen. Then the study is blinded."""
    bring_in(study, rows(12) + rows(12, "end", shift=1))
    computed(study, "dashboard")
    kept = frozen(study, by=staff["investigator"])
    signed_in("administrator").post(STUDY + "blinding/", {"blind": "", "reason": "By protocol"})
    study.refresh_from_db()
    return kept


@pytest.mark.slow
def test_what_was_computed_before_blinding_is_closed_at_once(kept, signed_in):
    browser = signed_in("investigator")
    for report in (STUDY + "reports/mouth/validation/", f"{STUDY}frozen/{kept.pk}/"):
        assert not names_an_arm(browser.get(report).text)
        assert browser.get(report + "report.csv").status_code == 404
    assert not names_an_arm(browser.get(STUDY).text)
    assert browser.get(STUDY, {"arm": "Photon"}).context["counts"]["Patients"] == 12


@pytest.mark.slow
@pytest.mark.parametrize("kind", Analysis.Kind.values)
def test_nothing_computed_while_blind_holds_an_arm(study, kept, kind):
    analysis = computed(study, kind)
    assert analysis.is_readable
    assert analysis.summary["responses"] == 24
    texts = [str(analysis.summary)]
    for each in analysis.renderings.exclude(format="pdf"):
        content = io.BytesIO(each.content)
        if zipfile.is_zipfile(content):
            texts += [
                str(zipfile.ZipFile(content).read(n)) for n in zipfile.ZipFile(content).namelist()
            ]
        else:
            texts.append(content.getvalue().decode())
    assert not any(map(names_an_arm, texts))


@pytest.mark.slow
def test_only_those_who_enrol_see_a_patients_arm(study, kept, signed_in):
    patient = enrol(study, "P1")
    pages = [reverse(route, args=[patient.pk]) for route in ("patient", "history")]
    pages += [reverse(route, args=["oral"]) for route in ("patients", "compliance", "visits")]
    monitor, coordinator = signed_in("monitor"), signed_in("coordinator")
    assert not any(names_an_arm(monitor.get(page).text) for page in pages)
    assert "Arm: Photon" in signed_in("administrator").get(STUDY + "audit/").text
    assert "Arm: Photon" not in monitor.get(STUDY + "audit/").text
    assert all(names_an_arm(coordinator.get(page).text) for page in pages[:3])
    by_id, by_arm = (monitor.get(pages[2], {"sort": key}).context["rows"] for key in ("id", "arm"))
    assert by_id == by_arm


@pytest.mark.slow
def test_unblinding_takes_a_reason_is_audited_and_opens_what_was_frozen(study, kept, signed_in):
    browser = signed_in("administrator")
    assert "required" in browser.post(STUDY + "blinding/", {"unblind": ""}).text
    browser.post(STUDY + "blinding/", {"unblind": "", "reason": "Database locked"})
    assert audited("study unblinded").get().reason == "Database locked"
    assert names_an_arm(browser.get(f"{STUDY}frozen/{kept.pk}/").text)


@pytest.mark.slow
def test_an_investigator_cannot_learn_arms_by_importing_guesses(kept, signed_in):
    replies = [signed_in(who).post(STUDY + "imports/") for who in ("investigator", "coordinator")]
    assert [reply.status_code for reply in replies] == [403, 200]
