import pytest

from accounts.models import User
from analytics.planning.plan import StudyPlan
from studies import library
from studies.creation import create_study
from tests.analytics.planning import PLAN, PRIMARY, as_shown, card, open_trial, replan, untouched
from tests.cast import audited, browser_of

TYPED = {"code": "primary", "scale": "mouth.total", "measure": "mean", "at": "end"}
EVERY_KEY = {
    "baseline": "baseline",
    "covariates": ["zubrod", "site", "age"],
    "covariance": "ar1",
    "model": "random-intercept",
    "multiplicity": "sequence",
    "appendix": ["sleep", "mouth.total"],
    "groups": ["stage", "arm"],
    "endpoints": [
        PRIMARY | {"title": "Dry", "confirmatory": True, "at": ["end", "middle"], "by": 0.25},
        PRIMARY | {"code": "b", "scale": "nights", "delta": 0, "covariance": "toeplitz"},
        PRIMARY | {"code": "c", "missing": "copy-reference", "delta": -1.5, "tipping": True},
        PRIMARY | {"code": "d", "measure": "worse", "by": 1, "missing": "as-failure"},
        {"code": "e", "scale": "throat.total", "measure": "deterioration", "by": 1}
        | {"lasting": "definitive", "death": "competing", "days": [180, 90]},
    ],
}


@pytest.fixture
def study(db, clock):
    return open_trial()


@pytest.fixture
def save(study, signed_in):
    """Opens the page, types over it, and saves."""
    browser = signed_in("investigator")

    def saving(typed):
        reply = browser.post(PLAN + "save/", untouched(browser.get(PLAN)) | typed)
        study.refresh_from_db()
        return reply

    return saving


@pytest.mark.parametrize(
    "plan",
    [EVERY_KEY, {"appendix": []}, {"appendix": "all"}, {"compare": None}, {"compare": "stage"}],
)
def test_a_plan_survives_a_visit_to_the_form(study, save, plan):
    replan(study, **plan)
    before = StudyPlan.of(study)
    assert save({}).status_code == 302
    assert StudyPlan.of(study).model_dump() == before.model_dump()


@pytest.mark.slow
@pytest.mark.parametrize("code", library.codes())
def test_a_templates_plan_survives_a_browser(db, code):
    user = User.objects.create(email="ada@example.org", is_administrator=True)
    study, browser = create_study(protocol=library.builtin(code), by=user), browser_of(user)
    before, page = StudyPlan.of(study), f"/studies/{code}/plan/"
    assert browser.post(page + "save/", untouched(browser.get(page))).status_code == 302
    study.refresh_from_db()
    assert StudyPlan.of(study).model_dump() == before.model_dump()


def test_a_post_of_the_first_releases_form_keeps_the_endpoints(study, signed_in):
    replan(study, **EVERY_KEY)
    browser, before = signed_in("investigator"), StudyPlan.of(study)
    posted = as_shown(browser.get(PLAN))
    assert not {"model", "endpoints-TOTAL_FORMS"} & posted.keys()
    browser.post(PLAN + "save/", posted | {"factors": 2})
    study.refresh_from_db()
    assert StudyPlan.of(study).model_dump() == before.model_dump() | {"factors": 2}


def test_fields_of_another_measure_are_ignored(study, save):
    others = {"days": "soon", "lasting": "confirmed", "unscored": "as-failure", "at_one": "middle"}
    save(card(0, **TYPED, **others))
    assert study.plan["endpoints"] == [PRIMARY]
    save(card(0, measure="improved", at_one="middle", by="1", delta="x", tipping="on"))
    assert study.plan["endpoints"] == [PRIMARY | {"measure": "improved", "at": ["middle"], "by": 1}]


def test_endpoints_are_reordered_and_removed(study, save):
    replan(study, **EVERY_KEY)
    save(card(0, ORDER=9) | card(1, DELETE="on", code="") | card(5, **TYPED | {"code": "f"}))
    assert [each["code"] for each in study.plan["endpoints"]] == ["c", "d", "e", "primary", "f"]


@pytest.mark.parametrize(
    ("typed", "field", "message"),
    [
        (card(0, code="my first"), "endpoints-0-code", "with no space"),
        (card(0, at=[]), "endpoints-0-at", "Choose when the groups are compared"),
        (card(0, at="late"), "endpoints-0-at", "late is not asked of Photon"),
        (card(0, scale="throat.total", at="middle"), "endpoints-0-at", "Throat is not asked at"),
        ({"baseline": "end"}, "endpoints-0-at", "end is not after the baseline, end"),
        (card(0, measure="worse", at_one="late", by=1), "endpoints-0-at_one", "not asked of"),
        (card(0, measure="worse", at_one="end"), "endpoints-0-by", "This needs a number of points"),
        (card(0, by=-1), "endpoints-0-by", "This should be greater than 0"),
        (card(0, measure="deterioration", days="0"), "endpoints-0-days", "whole numbers of days"),
        (card(1, **TYPED) | {"endpoints-TOTAL_FORMS": 2}, "endpoints-1-code", "given twice"),
        ({"compare": ""}, "compare", "Endpoints need two groups or more"),
        ({"compare": "stage", "covariates": "stage"}, "covariates", "groups are compared by"),
        ({"where": "stage >= 1"}, "where", "with its values, I and II"),
    ],
)
def test_a_fault_is_shown_at_its_field_and_what_was_typed_stays(save, typed, field, message):
    reply = save(card(0, **TYPED, title="As typed") | typed)
    assert message in reply.text.partition(f'id="id_{field}_error">')[2].partition("</p>")[0]
    assert untouched(reply)["endpoints-0-title"] == ["As typed"]
    assert not audited("plan changed")


def test_an_endpoint_whose_scale_has_gone_can_be_seen_and_removed(study, save, signed_in):
    study.plan = {"endpoints": [PRIMARY | {"scale": "gone.total", "at": ["never"]}]}
    study.save()
    assert "gone.total is not a scale here" in save({}).text
    assert save(card(0, DELETE="on")).status_code == 302
    assert study.plan["endpoints"] == []


def test_a_monitor_reads_the_endpoints_and_is_offered_no_new_one(study, signed_in):
    replan(study, endpoints=[PRIMARY])
    page = signed_in("monitor").get(PLAN).text
    assert 'value="primary"' in page
    assert "New endpoint" not in page
