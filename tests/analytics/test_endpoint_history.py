from datetime import timedelta
from importlib import import_module
from types import SimpleNamespace

import pytest
from django.apps import apps
from django.db import connection
from django.utils import timezone

from analytics.planning import changing
from analytics.planning.history import History
from analytics.study_report import report_on
from patients.amendment.applying import amend
from tests.analytics.planning import PLAN, PRIMARY, open_trial, replan, untouched
from tests.analytics.reporting import computed, frozen, rows
from tests.cast import BY
from tests.exchange.files import HEADER, bring_in, import_file

FIRST = PRIMARY | {"confirmatory": True}
SECOND = FIRST | {"code": "second", "scale": "throat.total"}
SHARE = PRIMARY | {"code": "share", "measure": "worse", "by": 1}
STATED = [FIRST, SECOND, SHARE]
HOUR = timedelta(hours=1)


@pytest.fixture
def study(db, clock):
    study = open_trial(endpoints=STATED)
    clock.shift(HOUR)
    return study


def changed_now(study):
    found = History(study).last_changes()
    return {code for code, change in found.items() if change.at == timezone.now()}


@pytest.mark.parametrize(
    ("steps", "was"),
    [
        ("answer", "before any answer"),
        ("change answer", "before any answer"),
        ("blind unblind change answer", "before any answer"),
        ("answer change", "never blinded"),
        ("blind answer change", "before unblinding"),
        ("blind answer change unblind", "before unblinding"),
        ("blind unblind blind answer change", "before unblinding"),
        ("blind answer unblind change", "after unblinding"),
        ("blind answer unblind blind change", "after unblinding"),
        ("answer blind change", "after unblinding"),
        ("answer change blind", "after unblinding"),
    ],
)
def test_a_change_is_placed_by_what_could_be_seen_before_it(study, clock, steps, was):
    for step in steps.split():
        if step == "answer":
            bring_in(study, rows(2))
        elif step == "change":
            replan(study, endpoints=[FIRST | {"at": ["middle"]}])
        else:
            changing.set_blinding(study=study, blinded=step == "blind", reason="Planned", by=BY)
        clock.shift(HOUR)
    assert History(study).last_changes()["primary"].was == was


@pytest.mark.parametrize(
    ("keys", "changed"),
    [
        ({"factors": 2, "appendix": "all", "baseline": "baseline"}, set()),
        ({"endpoints": [SECOND, FIRST | {"title": "New", "at": "end"}, SHARE]}, set()),
        ({"endpoints": [FIRST, SECOND, SHARE | {"by": 2}]}, {"share"}),
        ({"endpoints": [FIRST, SHARE]}, {"primary"}),
        ({"covariates": ["age"]}, {"primary", "second"}),
        ({"covariance": "ar1"}, {"primary", "second"}),
        ({"multiplicity": "sequence"}, {"primary", "second"}),
        ({"compare": "stage"}, {"primary", "second", "share"}),
    ],
)
def test_an_endpoint_changes_with_whatever_determines_its_result(study, keys, changed):
    replan(study, **{"endpoints": STATED} | keys)
    assert changed_now(study) == changed


def test_an_endpoint_that_is_removed_and_put_back_has_changed(study):
    replan(study, endpoints=[FIRST, SECOND])
    replan(study, endpoints=STATED)
    assert changed_now(study) == {"share"}


@pytest.mark.parametrize(
    ("update", "changed"), [({"title": "New"}, 0), ({"arms": ("Proton", "Photon")}, 3)]
)
def test_an_amendment_changes_the_endpoints_if_it_changes_the_reference(study, update, changed):
    protocol = study.protocol.model_copy(update=update)
    amend(study=study, protocol=protocol, edition=study.edition(), reason="Agreed", by=BY)
    study.refresh_from_db()
    assert len(changed_now(study)) == changed


def test_the_page_warns_after_unblinding_and_saving_again_changes_nothing(study, signed_in, clock):
    browser, warning = signed_in("investigator"), "changed after unblinding"
    changing.set_blinding(study=study, blinded=True, reason="Planned", by=BY)
    bring_in(study, rows(2))
    assert warning not in browser.get(PLAN).text
    changing.set_blinding(study=study, blinded=False, reason="Locked", by=BY)
    page = browser.get(PLAN)
    assert warning in page.text
    assert browser.post(PLAN + "save/", untouched(page)).status_code == 302
    assert browser.get(PLAN).text.count("Before any answer") == 3


@pytest.fixture
def answered(study):
    bring_in(study, rows(24) + rows(24, "end", shift=1))
    throat = HEADER + rows(24, shift=1) + rows(24, "end", shift=3)
    import_file(study, throat, "throat", columns={"date": "date"}, site="lisbon")
    return study


@pytest.mark.slow
def test_holms_correction_spans_the_questionnaires(answered):
    reports = [report_on(answered, code, "outcomes") for code in ("mouth", "throat")]
    found = [
        {
            row.statistic: row.value
            for row in report.results.rows
            if row.analysis == f"endpoint.{code}" and row.versus and not row.timepoint
        }
        for report, code in zip(reports, ("primary", "second"), strict=True)
    ]
    low, high = sorted(found, key=lambda each: each["p"])
    assert low["p"] < low["adjusted_p"] == pytest.approx(2 * low["p"])
    assert high["adjusted_p"] == pytest.approx(max(high["p"], 2 * low["p"]))
    assert reports[0].about.endpoints["primary"].was == "before any answer"


@pytest.mark.slow
def test_a_blinded_studys_endpoints_show_nothing_by_arm(answered):
    changing.set_blinding(study=answered, blinded=True, reason="Planned", by=BY)
    report = report_on(answered, "mouth", "outcomes")
    assert "arm" not in report.dataset.companions[0].rows
    assert not [row for row in report.results.rows if row.analysis.startswith("endpoint.")]
    assert not any(arm in report.file("html") for arm in (b"Photon", b"Proton"))


@pytest.mark.slow
def test_the_upgrade_makes_current_results_stale_and_keeps_frozen_ones(study, staff):
    kept = frozen(study, by=staff["investigator"])
    files = list(kept.renderings.order_by("pk").values())
    migration = import_module("analytics.migrations.0003_renew_results")
    migration.renew(apps, SimpleNamespace(connection=connection))
    study.refresh_from_db()
    assert all(analysis.is_updating for analysis in study.analyses.all())
    assert computed(study).revision == kept.revision + 1
    assert list(kept.renderings.order_by("pk").values()) == files
