import pytest

from accounts.models import User
from analytics.planning import changing
from analytics.planning.plan import StudyPlan
from studies import library
from studies.creation import create_study
from tests.analytics.planning import as_shown
from tests.cast import audited, browser_of

PLAN = "/studies/oral/plan/"
HYPOTHESIS = {"scale": "mouth.total", "test": "group:arm:", "first": "Photon", "second": "Proton"}


def row(prefix, **values):
    return {f"{prefix}-{name}": value for name, value in values.items()}


@pytest.mark.slow
@pytest.mark.parametrize("code", library.codes())
def test_a_templates_plan_fits_its_study_and_survives_the_form(db, code):
    user = User.objects.create(email="ada@example.org", is_administrator=True)
    study, browser = create_study(protocol=library.builtin(code), by=user), browser_of(user)
    before, page = StudyPlan.of(study), browser.get(f"/studies/{code}/plan/")
    assert page.context["flaw"] == ""
    assert browser.post(f"/studies/{code}/plan/save/", as_shown(page)).status_code == 302
    study.refresh_from_db()
    after = StudyPlan.of(study)
    for key, value in before.model_dump(exclude={"hypotheses"}).items():
        assert after.model_dump()[key] == value, key
    for version in study.version_of.values():
        old, new = (
            [
                (n, scale, h.model_dump(exclude={"scale"}))
                for n, scale, h in plan.hypotheses_on(version.instrument)
            ]
            for plan in (before, after)
        )
        assert old == new


def test_an_investigator_changes_the_plan_and_the_results_go_stale(study, signed_in):
    browser, revision = signed_in("investigator"), study.revision
    posted = as_shown(browser.get(PLAN)) | row("retest-0", DELETE="on") | {"cutoff-alpha": 0.8}
    posted |= row("hypotheses-0", **HYPOTHESIS, direction="negative", at_least=0.5)
    browser.post(PLAN + "save/", posted | {"groups": ["site"]})
    study.refresh_from_db()
    plan = StudyPlan.of(study)
    assert (plan.retest, plan.groups, plan.cutoffs.alpha) == ((), ("site",), 0.8)
    assert plan.hypotheses[0].levels == ("Photon", "Proton")
    assert study.revision > revision
    assert audited("plan changed").get().details["before"]["groups"] == ["arm"]


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        (row("hypotheses-0", **HYPOTHESIS), "This hypothesis needs a size"),
        (
            row("hypotheses-0", **HYPOTHESIS | {"first": "end"}),
            "From: Choose one of Photon, Proton",
        ),
        (row("change-1", first="end", second="end"), "Choose two different timepoints"),
        (row("change-1", first="baseline", second="end"), "baseline to end is given twice"),
        ({"where": "aarm = 1"}, "did you mean arm?"),
        ({"where": "arm ="}, 'id="id_where_error"'),
        ({"first_day": 3}, "Give both, or neither"),
        ({"cutoff-alpha": 7}, "less than or equal to 1"),
    ],
)
def test_a_fault_is_named_and_what_was_typed_stays(study, signed_in, typed, message):
    browser = signed_in("investigator")
    reply = browser.post(PLAN + "save/", as_shown(browser.get(PLAN)) | typed | {"factors": 37})
    assert message in reply.text
    assert 'value="37"' in reply.text
    assert not audited("plan changed")


def test_a_colleagues_change_is_not_silently_replaced(study, signed_in):
    mine, theirs = signed_in("investigator"), signed_in("administrator")
    opened = as_shown(mine.get(PLAN))
    theirs.post(PLAN + "save/", opened | {"factors": 2})
    reply = mine.post(PLAN + "save/", opened | {"factors": 3})
    study.refresh_from_db()
    assert changing.OVERTAKEN in reply.text
    assert study.plan["factors"] == 2
    mine.post(PLAN + "save/", as_shown(reply))
    study.refresh_from_db()
    assert study.plan["factors"] == 3


def test_a_plan_that_a_protocol_got_wrong_can_be_mended(study, signed_in):
    study.plan = {"retset": [], "factors": 2}
    study.save()
    browser = signed_in("investigator")
    page = browser.get(PLAN)
    assert all("retset" in each.text for each in (page, browser.get("/studies/oral/")))
    browser.post(PLAN + "save/", as_shown(page))
    study.refresh_from_db()
    assert StudyPlan.of(study).factors == 2
