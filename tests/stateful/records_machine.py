"""Staff who write to a study's records in any order, while the days pass.

Each rule makes one write in Candor and notes the same fact. A write that the facts make impossible
must be refused. A number such as `pick` chooses among what there is at that moment.
"""

from contextlib import ExitStack
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import time_machine
from django.db import transaction
from django.utils import timezone
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from candor_base.refusal import Refusal
from patients import alerts, attendance, details, entry, responses, tasks
from patients.events import move_event
from patients.models import Alert, Patient, Response, Visit
from questionnaires.models import InstrumentVersion
from studies.models import Study
from tests import cast
from tests.cast import BY
from tests.exchange.files import bring_in
from tests.patients.amendments import amended
from tests.patients.new_versions import move_to
from tests.stateful import records_checks as checks
from tests.stateful import records_model as model
from tests.stateful.records_facts import MOUTH, WEEKS, WEIGHT, ZONES, Facts, Form, Person, Reason

START = datetime(2027, 3, 10, 2, tzinfo=UTC)
MOST_PATIENTS = MOST_RESCORINGS = 3
STEPS_BETWEEN_LOOKS = 8
"""The pages and the report take much longer to check than the records that they are made from."""
EVENTS = ("treatment_start", "treatment_end")

picks = st.integers(0, 59)
days_ago = st.sampled_from([0, 1, 2, 4, 7, 12, 20, 45, -1])
offsets = st.sampled_from([0, -8, 2, -15, 9, -1, -22, 16, -3])
dates = st.fixed_dictionaries(
    {"treatment_start": offsets | st.none(), "treatment_end": st.none() | offsets}
)
answers = st.fixed_dictionaries(
    {
        "dry": st.sampled_from([3, 0, 2, 1]),
        "sore": st.sampled_from([None, 0, 3]),
        "pain": st.sampled_from([95, None, 70, 85]),
    }
)
AMENDMENTS = {
    "weighs_weekly": (False, True),
    "has_after": (True, False),
    "baseline_opens": (-3, -1),
    "week_closes": (1, 3),
    "most_pain": (80, 60),
    "has_worsening_rule": (True, False),
}


def chosen(among, pick):
    among = list(among)
    return among[pick % len(among)]


def is_saved(write, *, if_possible):
    """Make a write, and check that it is refused exactly when it is impossible."""
    try:
        write()
    except Refusal:
        if if_possible:
            raise
        return False
    assert if_possible, "An impossible write was saved."
    return True


class Records(RuleBasedStateMachine):
    """The database has the study, with `user` as its administrator. Each history is rolled back."""

    def __init__(self, user):
        super().__init__()
        self.user, self.facts = user, Facts(START)
        self.steps = self.rescorings = 0
        # The alerts that are acknowledged, with their findings, and every note that was written.
        self.acknowledged, self.notes = {}, []
        self.undo = ExitStack()
        self.clock = self.undo.enter_context(time_machine.travel(START, tick=False))
        self.undo.enter_context(transaction.atomic())

    def teardown(self):
        transaction.set_rollback(True)
        self.undo.close()

    @initialize(
        first=dates, second=dates, given=answers, ago=days_ago, weeks=st.permutations(WEEKS)
    )
    def begin_with_a_patient_at_each_site(self, first, second, given, ago, weeks):
        """Each has a form and a reason, if they have those visits, so that few steps are idle."""
        for site, days in zip(ZONES, (first, second), strict=True):
            self.enrol(site, days)
            person = self.facts.people[-1]
            own = model.visits(self.facts, person)
            if weeks[0] in own:
                self.enter(person, weeks[0], MOUTH, given, ago)
            if weeks[1] in own:
                self.explain(person, weeks[1], "refused")

    @precondition(lambda self: len(self.facts.people) < MOST_PATIENTS)
    @rule(site=st.sampled_from(list(ZONES)), given=dates)
    def enrol(self, site, given):
        person = Person(f"P{len(self.facts.people)}", site, date.min, {}, set())
        today = self.facts.today(person)
        days = sorted(today + timedelta(each) for each in given.values() if each is not None)
        events = dict(zip([name for name in EVENTS if given[name] is not None], days, strict=True))
        person.consent_on, person.events = today - timedelta(40), events | {"enrolled": today}
        person.confirmed = {name for name, day in person.events.items() if day <= today}
        cast.enrol(self.study, person.code, site, consent_on=person.consent_on, events=events)
        self.facts.people.append(person)

    @rule(
        pick=picks,
        event=st.sampled_from(EVENTS),
        offset=offsets,
        confirmed=st.booleans(),
    )
    def move_a_date(self, pick, event, offset, confirmed):
        person = chosen(self.facts.people, pick)
        day, confirmed = self.day(person, offset), confirmed and offset <= 0
        events = person.events | {event: day}
        is_in_order = events.get("treatment_start", date.min) <= events.get(
            "treatment_end", date.max
        )
        is_after_death = confirmed and person.left_because == "died" and day > person.left_on
        if is_saved(
            lambda: move_event(
                patient=self.patient(person), event=event, day=day, confirmed=confirmed, by=BY
            ),
            if_possible=is_in_order and not is_after_death,
        ):
            person.events = events
            person.confirmed = person.confirmed - {event} | ({event} if confirmed else set())

    @precondition(lambda self: self.unanswered())
    @rule(pick=picks, given=answers, ago=days_ago)
    def key_in(self, pick, given, ago):
        self.enter(*chosen(self.unanswered(), pick), MOUTH, given, ago)

    @precondition(lambda self: self.lacking_a_baseline())
    @rule(pick=picks, dry=st.sampled_from([0, 1, 3]), ago=days_ago, is_imported=st.booleans())
    def add_a_baseline(self, pick, dry, ago, is_imported):
        person = chosen(self.lacking_a_baseline(), pick)
        if not is_imported:
            self.enter(person, "baseline", MOUTH, {"dry": dry}, ago)
            return
        day = self.day(person, -ago)
        is_after_death = person.left_because == "died" and day > person.left_on
        if is_saved(
            lambda: bring_in(self.study, f"{person.code},baseline,,{day},{dry},,,,,\n", site=""),
            if_possible=ago >= 0 and not is_after_death,
        ):
            key = self.visit(person, "baseline").responses.standing().get(mode="import").pk
            person.forms.append(Form(key, "baseline", MOUTH, {"dry": dry}, day, is_imported=True))
            person.weighed_at.add("baseline")

    @rule(pick=picks, ago=days_ago)
    def key_in_a_weight(self, pick, ago):
        person = chosen(self.facts.people, pick)
        asking = [v for v in self.patient(person).visits.order_by("pk") if WEIGHT in v.instruments]
        timepoint = chosen(asking, pick // MOST_PATIENTS).timepoint
        if not person.form(timepoint, WEIGHT):
            self.enter(person, timepoint, WEIGHT, {"weight": 70}, ago)

    @precondition(lambda self: self.not_begun())
    @rule(pick=picks, given=answers)
    def begin_a_form(self, pick, given):
        person, timepoint = chosen(self.not_begun(), pick)
        draft = responses.begin(self.visit(person, timepoint), MOUTH)
        draft.answers, draft.answered_at = dict(given), timezone.now()
        draft.save()
        alerts.check(draft)
        person.forms.append(Form(draft.pk, timepoint, MOUTH, given, self.day(person), "draft"))

    @precondition(lambda self: self.counted())
    @rule(pick=picks, given=answers)
    def correct(self, pick, given):
        self.change(chosen(self.counted(), pick), given)

    @precondition(lambda self: self.counted())
    @rule(pick=picks, given=answers, is_seen=st.booleans())
    def correct_and_change_back(self, pick, given, is_seen):
        form = chosen(self.counted(), pick)
        before = {item: form.answers.get(item) for item in given}
        for change in (given, before):
            while is_seen and self.unacknowledged():
                self.acknowledge(0)
            self.change(form, change)

    @precondition(lambda self: self.standing())
    @rule(pick=picks)
    def void(self, pick):
        form = chosen(self.standing(), pick)
        responses.void(response=Response.objects.get(pk=form.key), reason="Mistaken", by=BY)
        form.status = "void"

    @precondition(lambda self: self.undone())
    @rule(pick=picks, because=st.sampled_from(["too ill", "refused", ""]))
    def give_a_reason(self, pick, because):
        person, timepoint, _ = chosen(self.undone(), pick)
        self.explain(person, timepoint, because)

    @rule(pick=picks, because=st.sampled_from(["died", "withdrew"]), ago=days_ago)
    def leave_or_come_back(self, pick, because, ago):
        person = chosen(self.facts.people, pick)
        patient, day = self.patient(person), self.day(person, -ago)
        if person.left_on:
            attendance.reinstate(patient=patient, reason="Another patient", by=BY)
            person.left_on, person.left_because = None, ""
            return
        earlier = [person.consent_on, *(form.day for form in person.standing())]
        if because == "died":
            earlier += [person.events[name] for name in person.confirmed - {"enrolled"}]
        if is_saved(
            lambda: attendance.record_leaving(
                patient=patient, because=because, day=day, note="", by=BY
            ),
            if_possible=ago >= 0 and max(earlier) <= day,
        ):
            person.left_on, person.left_because = day, because

    @rule(pick=picks, ago=days_ago)
    def correct_the_consent(self, pick, ago):
        person = chosen(self.facts.people, pick)
        patient, day = self.patient(person), self.day(person, -ago)
        later = [form.day for form in person.standing() if not form.is_imported]
        later += [self.day(person), person.left_on or date.max]
        edit = {
            "seen": details.current_details(patient),
            "wanted": {"consent_on": day},
            "reason": "",
        }
        if is_saved(
            lambda: details.edit(patient=patient, **edit, by=BY), if_possible=day <= min(later)
        ):
            person.consent_on = day

    @rule(what=st.sampled_from(list(AMENDMENTS)))
    def amend(self, what):
        (other,) = set(AMENDMENTS[what]) - {getattr(self.facts.plan, what)}
        self.facts.plans.append(replace(self.facts.plan, **{what: other}))
        self.facts.amended_at.append(self.facts.now)
        amended(self.facts.plan.source())

    @precondition(lambda self: self.counted() and self.rescorings < MOST_RESCORINGS)
    @rule()
    def change_the_scoring(self):
        self.rescorings += 1
        self.facts.is_summed = not self.facts.is_summed
        move_to(InstrumentVersion.objects.get(code=MOUTH, number=1 + self.facts.is_summed))

    @precondition(lambda self: self.unacknowledged())
    @rule(pick=picks)
    def acknowledge(self, pick):
        response, about = key = chosen(self.unacknowledged(), pick)
        self.notes.append(f"Note {len(self.notes)}")
        alert = Alert.objects.open().get(response=response, about=about)
        alerts.acknowledge(alert=alert, note=self.notes[-1], by=self.user)
        self.acknowledged[key] = model.alerts(self.facts)[key]

    @rule(pick=picks, days=st.sampled_from([0, 8, 15]))
    def end_treatment_early(self, pick, days):
        person = chosen(self.facts.people, pick)
        start = person.events.get("treatment_start", self.day(person))
        self.move_a_date(pick, "treatment_end", (start - self.day(person)).days + days, False)

    @rule(hours=st.sampled_from([24, 9, 72, 15, 170, 400]))
    def let_time_pass(self, hours):
        self.facts.now += timedelta(hours=hours)
        self.clock.move_to(self.facts.now)

    @invariant()
    def everything_follows_from_the_facts(self):
        self.let_the_workers_run()
        checks.check_scores(self.facts)
        checks.check_visits(self.facts)
        checks.check_alerts(self.facts, self.acknowledged.keys(), self.notes)
        self.steps += 1
        if self.steps % STEPS_BETWEEN_LOOKS == 0:
            study = self.study
            checks.check_today(self.facts, study)
            checks.check_calendar(self.facts, cast.browser_of(self.user))
            checks.check_compliance(self.facts, study)
            checks.check_report(self.facts, study)

    def let_the_workers_run(self):
        tasks.rescore_stale()
        met = model.alerts(self.facts)
        self.acknowledged = {key: met[key] for key in self.acknowledged if key in met}
        while any(form.status == "draft" for form in self.standing()):
            over = [form for p in self.facts.people for form in model.abandoned(self.facts, p)]
            tasks.close_windows()
            if not over:
                return
            # A baseline that is closed gives the retest a window, which may itself be over.
            for form in over:
                form.status = "partial"
            self.answers_changed()

    def answers_changed(self):
        """An acknowledgement does not cover a figure that new answers give."""
        met = model.alerts(self.facts).items()
        self.acknowledged = dict(self.acknowledged.items() & met)

    def change(self, form, given):
        response = Response.objects.get(pk=form.key)
        if is_saved(
            lambda: responses.correct(response=response, changes=given, reason="Misread", by=BY),
            if_possible=any(form.answers.get(item) != code for item, code in given.items()),
        ):
            form.answers = form.answers | given
            self.answers_changed()

    def explain(self, person, timepoint, because):
        days = model.visits(self.facts, person)[timepoint].days
        attendance.record_missed(
            visit=self.visit(person, timepoint), because=because, note="", by=BY
        )
        person.reasons.pop(timepoint, None)
        if because:
            plan = len(self.facts.plans) - 1
            person.reasons[timepoint] = Reason(because, self.day(person), days, plan)

    def enter(self, person, timepoint, instrument, given, ago):
        day, visit = self.day(person, -ago), self.visit(person, timepoint)
        how = {"mode": "paper", "language": "en", "had_help": False, "by": BY}
        if not is_saved(
            lambda: entry.enter(visit=visit, code=instrument, answers=given, day=day, **how),
            if_possible=person.consent_on <= day <= min(self.day(person), person.left_on or day),
        ):
            return
        key = visit.responses.standing().get(instrument_code=instrument).pk
        person.forms = [form for form in person.forms if form.key != key]  # it was unfinished
        person.forms.append(Form(key, timepoint, instrument, given, day))
        if instrument == MOUTH:
            person.weighed_at -= {timepoint}
            person.weighed_at |= {timepoint} if WEIGHT in visit.instruments else set()
        self.answers_changed()

    @property
    def study(self):
        return Study.objects.get()

    def patient(self, person):
        return Patient.objects.get(code=person.code)

    def visit(self, person, timepoint):
        return Visit.objects.get(patient__code=person.code, timepoint=timepoint)

    def day(self, person, offset=0):
        return self.facts.today(person) + timedelta(offset)

    def undone(self):
        return [
            (person, timepoint, due)
            for person in self.facts.people
            for timepoint, due in model.visits(self.facts, person).items()
            if due.status != "done"
        ]

    def unanswered(self):
        """Visits that take a form. One that is no longer needed does, if its form was voided."""
        voided = [
            (person, form.timepoint)
            for person in self.facts.people
            for form in person.forms
            if not person.form(form.timepoint)
        ]
        return [(person, timepoint) for person, timepoint, _ in self.undone()] + voided

    def not_begun(self):
        return [(p, at) for p, at, due in self.undone() if due.status == "open" and not p.form(at)]

    def lacking_a_baseline(self):
        return [person for person in self.facts.people if not person.form("baseline")]

    def standing(self):
        return [form for person in self.facts.people for form in person.standing()]

    def counted(self):
        return [f for f in self.standing() if f.instrument == MOUTH and f.status != "draft"]

    def unacknowledged(self):
        return [key for key in model.alerts(self.facts) if key not in self.acknowledged]
