import pytest

from analytics.planning import changing
from analytics.planning.plan import UNAPPLIED, StudyPlan
from analytics.psychometrics.baseline import baseline
from analytics.study_report import report_on
from candor_base.refusal import Refusal
from patients.amendment.applying import amend
from studies.models import Study
from tests.analytics.planning import PLAN, PRIMARY, open_trial, replan
from tests.analytics.reporting import rows
from tests.cast import BY, PROTOCOL, open_study
from tests.exchange.files import bring_in

SIZE = {"scale": "mouth.total", "direction": "positive", "at_least": 0.3}


def endpoint(**keys):
    return {"endpoints": [PRIMARY | keys]}


def hypothesis(**keys):
    return {"hypotheses": [SIZE | keys]}


@pytest.fixture
def study(db, clock):
    return open_trial()


@pytest.fixture
def answered(study):
    """Six patients, two at each level of `zubrod` and of `grade`."""
    bring_in(study, rows(6))
    for n, patient in enumerate(study.patients.order_by("code")):
        grade = ("1", "2", "Unknown")[n % 3]
        patient.characteristics = {"zubrod": str(n % 3), "grade": grade, "stage": "I", "age": n}
        patient.save()
    return study


@pytest.mark.parametrize(
    ("plan", "words"),
    [
        (endpoint(scale="mouth.totl"), "did you mean mouth.total"),
        (endpoint(scale="total"), "name one of mouth.total and throat.total"),
        (endpoint(at="ned"), "endpoints > primary: ned is not a timepoint"),
        (endpoint(at="baseline"), "baseline is not after the baseline"),
        (endpoint(at="retest"), "retest is a cohort’s retest"),
        (endpoint(at="late"), "late is not asked of Photon"),
        (endpoint(measure="improved"), "needs `by`"),
        (endpoint(scale="sleep") | {"baseline": "middle"}, "Throat is not asked at the baseline"),
        (endpoint(measure="deterioration", at=[], by=1) | {"baseline": "end"}, "of Photon after"),
        (endpoint() | {"compare": "age"}, "two groups or more"),
        (endpoint() | {"compare": None}, "two groups or more"),
        ({"covariates": ["throat.total"]}, "varies over time"),
        ({"covariates": ["arm"], "compare": "site"}, "not the arm"),
        ({"appendix": ["total"]}, "several questionnaires"),
        ({"where": "stage >= II"}, "stage is not a number.*I and II"),
        ({"where": "grade > 1"}, "grade is not a number"),
        ({"where": "stage in [I, 2]"}, "stage is never 2: its values are I and II"),
        ({"where": "age > 1 and arm != photon"}, "arm is never photon"),
        ({"where": "zubrod = 3"}, "its values are 0, 1 and 2"),
        ({"where": "zubrod > 2"}, "nobody can have zubrod > 2"),
        ({"where": "zubrod > low"}, "zubrod is never low"),
        ({"where": "age >= old"}, "age is a number"),
        ({"where": "throat.total > 1", "structure_at": "middle"}, "not asked at middle"),
        ({"comparators": ["stage"]}, "stage cannot be correlated"),
        ({"anchors": ["zubrod"]}, "recorded only once"),
        (hypothesis(comparator="arm"), "arm cannot be correlated"),
        (hypothesis(anchor="age"), "recorded only once"),
        (hypothesis(group="stage", levels=["I", "IV"]), "stage is never IV"),
        (hypothesis(group="age", levels=["young", "old"]), "age is a number"),
        (hypothesis(comparator="throat.total", at="middle"), "throat.total is not asked at middle"),
        (hypothesis(scale="sleep", change=["baseline", "late"]), "sleep is not asked at late"),
    ],
)
def test_a_plan_that_cannot_run_is_refused(study, plan, words):
    with pytest.raises(Refusal, match=words):
        replan(study, **plan)


def test_a_protocol_whose_plan_cannot_run_creates_no_study(db):
    with pytest.raises(Refusal, match="late is not asked of Photon"):
        open_trial(**endpoint(at="late"))
    assert not Study.objects.exists()


@pytest.mark.parametrize(
    ("where", "patients"),
    [
        ("zubrod >= 1", 4),
        ("zubrod = 1", 2),
        ('zubrod != "1"', 4),
        ("grade in [1, Unknown]", 4),
        ("stage = I and age < 3", 3),
    ],
)
def test_a_choice_that_is_a_number_is_compared_as_one(answered, where, patients):
    replan(answered, where=where, comparators=["zubrod"])
    report = report_on(answered, "mouth")
    assert len(baseline(report.dataset, report.plan)) == patients


@pytest.mark.slow
@pytest.mark.parametrize("where", ["stage >= 1", "age > old", "grade < x"])
def test_a_stored_fault_leaves_the_form_amendments_and_reports_working(answered, signed_in, where):
    study = answered
    study.plan = {"where": where, "comparators": ["stage"]} | hypothesis(anchor="stage")
    study.protocol = study.protocol.model_copy(update={"analysis": study.plan})
    study.save()
    page = signed_in("investigator").get(PLAN)
    assert page.context["sheet"].settings["where"].value() == where
    assert page.context["flaw"] == changing.plan_problem(study) != ""
    retitled = study.protocol.model_copy(update={"title": "Amended"})
    amend(study=study, protocol=retitled, edition=study.edition(), reason="Title", by=BY)
    report = report_on(study, "mouth")
    assert UNAPPLIED in report.about.notes
    assert b"cannot be correlated" in report.file("html")
    assert len(baseline(report.dataset, report.plan)) == 6


def test_the_baseline_that_is_checked_is_the_one_that_reports_use(db):
    source = PROTOCOL.replace("baseline, phase", "screening, phase")
    source = source.replace("answered baseline", "enrolled") + "analysis: {retest: []}"
    study = open_study(source.replace("code: retest", "code: day-1"))
    assert report_on(study, "mouth", "outcomes").dataset.baseline == "day-1"
    with pytest.raises(Refusal, match="day-1 is not after the baseline, day-1"):
        replan(study, **endpoint(at="day-1"))


def test_every_questionnaire_keeps_all_endpoints_and_covariates(study):
    replan(study, **endpoint(), covariates=["site", "age"])
    study.blinded = True
    narrowed = StudyPlan.of(study).narrowed(study, "throat")
    assert (len(narrowed.endpoints), narrowed.covariates) == (1, ("site", "age"))
