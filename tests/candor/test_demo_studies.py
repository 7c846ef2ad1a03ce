"""What a fill leaves in the database."""

from datetime import UTC, datetime

import pandas as pd
import pytest
import time_machine
from django.db import transaction
from django.utils import timezone

from accounts import audit
from accounts.models import AuditEntry
from analytics.outcomes import endpoints
from analytics.outcomes.sample import Sample
from analytics.planning.plan import StudyPlan
from analytics.study_report import report_on
from candor.demo import filling, journeys
from patients import responses, tasks
from patients.enrolment import Newcomer, enrol
from patients.models import Identity, Patient, Response, Sitting, Visit
from patients.scheduling import reschedule
from patients.tablet import sittings
from studies.models import Study
from tests import cast

NOON = datetime(2027, 3, 10, 12, tzinfo=UTC)


@pytest.mark.slow
@pytest.mark.django_db
@pytest.mark.parametrize(
    "moment",
    [
        pytest.param("2028-02-29T00:00:00Z", id="first-second-of-a-leap-day"),
        pytest.param("2027-01-01T02:30:00Z", id="new-year-in-london-but-not-toronto"),
        pytest.param("2027-03-28T01:00:00Z", id="as-the-clocks-go-forward"),
        pytest.param("2027-10-31T23:59:59Z", id="last-second-of-a-25-hour-day"),
    ],
)
def test_a_handful_are_due_and_one_is_part_way_through(moment):
    with time_machine.travel(datetime.fromisoformat(moment), tick=False):
        study = filling.add_study("head-neck")
        assert sum(bool(sittings.forms_due(p)) for p in study.patients.all()) == journeys.DUE
        assert "upcoming" in {visit.status() for visit in Visit.objects.filter(done=False)}
        tasks.close_windows()
        begun = Response.objects.filter(status="draft").exclude(answered_at=None).get()
        assert begun.visit in Visit.objects.due()
        assert 0 < len(begun.answers) < len(begun.shown)
        assert not Sitting.objects.live()
        assert not Response.objects.filter(received_at__gt=timezone.now())


def scores(study, instrument, timepoint):
    found = Response.objects.counted().filter(
        visit__patient__study__code=study, instrument_code=instrument, visit__timepoint=timepoint
    )
    rows = {
        patient: {scale: score["value"] for scale, score in stored.items()}
        for patient, stored in found.values_list("visit__patient__code", "scores")
    }
    return pd.DataFrame.from_dict(rows, orient="index", dtype=float)


def visits_of(patient):
    fields = ("timepoint", "opens", "target", "closes", "done", "answered_on")
    return sorted(patient.visits.values_list(*fields))


@pytest.fixture(scope="class")
def filled(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), time_machine.travel(NOON, tick=False), transaction.atomic():
        filling.fill()
        yield
        transaction.set_rollback(True)


@pytest.mark.slow
@pytest.mark.django_db
@pytest.mark.usefixtures("filled")
class TestTheSixStudies:
    """One fill serves them all."""

    def test_they_have_the_papers_sizes_and_a_handful_due(self):
        assert {study.code: study.patients.count() for study in Study.objects.all()} == {
            "uw-qol-rtog": 137,
            "cv-ior-cyc-01": 440,
            "qol-npc": 487,
            "grix": 37,
            "omqol": 137,
            "head-neck": 60,
        }
        for study in Study.objects.all():
            due = Visit.objects.due().filter(patient__study=study)
            assert due.values("patient").distinct().count() == journeys.DUE

    def test_everyone_is_plainly_simulated(self):
        assert not Study.objects.filter(simulated=False)
        assert not Patient.objects.exclude(code__startswith="SIM-")
        assert not Identity.objects.exclude(name__regex="Simula|模拟|模擬")
        assert AuditEntry.objects.filter(action="simulated patients added").count() == 6

    def test_there_are_skips_unfinished_forms_missed_visits_and_drop_outs(self):
        omqol = Response.objects.filter(instrument_code="omqol")
        assert any(None in answers.values() for answers in omqol.values_list("answers", flat=True))
        assert Response.objects.filter(status="partial", visit__done=False).exists()
        undone = Visit.objects.filter(patient__study__code="uw-qol-rtog", done=False)
        assert {"missed", "cancelled", "open", "upcoming"} <= {visit.status() for visit in undone}

    def test_settling_and_rescheduling_change_nothing(self):
        unfinished = Patient.objects.filter(visits__responses__status="partial")[:10]
        for patient in [*Patient.objects.order_by("pk")[::40], *unfinished]:
            before = visits_of(patient)
            for visit in patient.visits.all():
                responses.update_visit(visit)
            reschedule(patient)
            assert visits_of(patient) == before

    def test_a_patient_put_through_the_real_screens_leaves_the_same_rows(self):
        retested = {"visits__timepoint": "retest", "visits__done": True}
        model = Patient.objects.filter(study__code="qol-npc", **retested).earliest("pk")
        newcomer = Newcomer(
            code="TWIN",
            site=model.site,
            language=model.language,
            consent_on=model.consent_on,
            cohorts=model.cohorts,
            events=dict(model.events.values_list("name", "day")),
        )
        twin = enrol(study=model.study, newcomer=newcomer, by=audit.SYSTEM)
        given = Response.objects.filter(visit__patient=model).order_by("answered_at")
        for response in given:
            with time_machine.travel(response.answered_at, tick=False):
                sittings.start_here(patient=twin, tablet=None, by=audit.SYSTEM)
                page = cast.Page(twin.sittings.get(ended_at=None))
                page.finish(**response.answers)
        fields = ("version", "status", "mode", "wording", "language", "answers", "given_at")
        fields += ("answered_at", "received_at", "scores", "visit__timepoint")
        real = Response.objects.filter(visit__patient=twin).order_by("answered_at")
        assert list(real.values(*fields)) == list(given.values(*fields))
        assert (twin.cohorts, visits_of(twin)) == (model.cohorts, visits_of(model))

    @pytest.mark.parametrize(
        ("scale", "mean", "sd", "alpha"),
        [("ph", 60.0, 16.9, 0.80), ("ps", 50.3, 15.5, 0.72), ("se", 64.5, 17.6, 0.84)],
    )
    def test_the_report_is_near_the_paper(self, scale, mean, sd, alpha):
        results = report_on(Study.objects.get(code="qol-npc"), "qol-npc").results
        found = results.of("scores", "baseline", scale)
        assert (found["mean"], found["sd"]) == pytest.approx((mean, sd), abs=2.5)
        assert results.of("consistency", "baseline", scale)["alpha"] == pytest.approx(
            alpha, abs=0.05
        )

    @pytest.mark.parametrize(
        ("code", "analyses"),
        [
            ("uw-qol-rtog", "efa reduction consecutive convergent change completion"),
            ("cv-ior-cyc-01", "multitrait retest groups convergent change burden"),
            ("qol-npc", "efa cfa rasch retest convergent groups change"),
            ("grix", "retest convergent categories"),
            ("omqol", "efa retest convergent groups responsiveness"),
        ],
    )
    def test_the_report_holds_the_analyses_of_its_paper(self, code, analyses):
        report = report_on(Study.objects.get(code=code), code)
        estimates = [r for r in report.results.rows if r.value is not None and r.statistic != "n"]
        wanted = {"patients", "items", "scores", "consistency", "hypotheses", *analyses.split()}
        assert wanted <= {row.analysis for row in estimates}
        assert report.about.notes == ()

    @pytest.mark.parametrize("code", ["uw-qol-rtog", "omqol", "head-neck"])
    def test_every_endpoint_of_a_study_with_arms_is_computed(self, code):
        study, tested = Study.objects.get(code=code), []
        plan = StudyPlan.of(study)
        for instrument in dict.fromkeys(each.scale.partition(".")[0] for each in plan.endpoints):
            report = report_on(study, instrument, "outcomes")
            rows = endpoints.analyse(Sample(report.dataset, report.plan))
            tested += [r for r in rows if r.statistic in ("p", "adjusted_p") and not r.timepoint]
            assert {change.was for change in report.about.endpoints.values()} == {
                "before any answer"
            }
        assert {row.analysis for row in tested} == {each.analysis for each in plan.endpoints}
        assert [row for row in tested if row.value is None] == []
        assert any(each.confirmatory and each.measure == "mean" for each in plan.endpoints)

    def test_mucositis_is_worst_mid_treatment_and_follows_the_examiners_grade(self):
        first, middle, last = (scores("omqol", "omqol", f"day-{day}") for day in (1, 42, 70))
        assert first["symptoms"].mean() > last["symptoms"].mean() > middle["symptoms"].mean() + 20
        grade = scores("omqol", "who-mucositis", "day-42")["who_grade"]
        assert middle["symptoms"].corr(grade) < -0.7

    def test_a_retest_agrees(self):
        first, second = (scores("qol-npc", "qol-npc", time) for time in ("baseline", "retest"))
        assert first.corrwith(second).between(0.75, 0.97).all()

    def test_a_later_stage_is_worse(self):
        patients = Patient.objects.filter(study__code="cv-ior-cyc-01")
        stage = pd.Series(dict(patients.values_list("code", "characteristics__stage")))
        means = scores("cv-ior-cyc-01", "cv-ior-cyc-01", "baseline")["index"].groupby(stage).mean()
        assert means["I"] > means["III"]
        assert means["II"] > means["IV"]

    def test_the_portuguese_study_is_by_interview(self):
        given = Response.objects.filter(instrument_code="grix").exclude(answered_at=None)
        assert set(given.values_list("mode", "language")) == {("interview", "pt")}
