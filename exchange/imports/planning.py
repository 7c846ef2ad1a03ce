"""Planning what a file's rows would add to each patient's record. Nothing is saved here."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from django.utils.translation import gettext as _

from candor_base.refusal import Fault
from exchange.imports import deaths, new_patients
from exchange.imports.choices import ITEM
from exchange.imports.responses import difference, given, response_from
from exchange.imports.rows import Row, Rows
from patients import date_checks, scheduling
from patients.day_counts import Timing, baseline_of, day_zero
from patients.models import Identity, Patient, Rescoring, Response, Visit
from spreadsheets.cells import shown
from spreadsheets.table import folded
from studies.models import Site

ROWS_AT_A_TIME = 1000
ALIVE = "patients recorded as alive"


@dataclass
class Plan:
    patient: Patient
    """Unsaved if the patient is new."""
    visits: list[Visit] = field(default_factory=list)
    """The visits as they will be: all of a new patient's, or else those that get a response."""
    responses: list[Response] = field(default_factory=list)
    replaced: list[int] = field(default_factory=list)
    """The keys of drafts with no answers, which the import replaces."""
    days: dict[int, float] = field(default_factory=dict)
    """The days that stored responses lack, by their keys."""
    left_before: Sequence[object] | None = None
    """What an enrolled patient's record said of their leaving, if the import adds to that."""
    tally: Counter[str] = field(default_factory=Counter)
    faults: list[Fault] = field(default_factory=list)


class Planner:
    def __init__(self, rows: Rows, sites: Collection[Site]) -> None:
        """`sites` are those at which this user may store answers."""
        self.rows, self.study = rows, rows.matching.study
        self._column, self._choices = rows.matching.columns.of, rows.matching.choices
        self._is_export = rows.matching.columns.is_export
        self._all = {site.pk: site for site in self.study.sites.all()}
        self._allowed = {site.pk for site in sites}
        self._today = {key: site.day() for key, site in self._all.items()}
        self._baseline = baseline_of(self.study, rows.matching.version.code)
        self._born: dict[int, date | None] = {}
        rules = Rescoring.objects.filter(study=self.study).select_related("scored_with")
        self._scored_with = {rule.answered_id: rule.scored_with for rule in rules}

    def batches(self, codes: Collection[str]) -> Iterator[list[Plan]]:
        batch, size = [], 0
        for code in codes:
            batch.append(code)
            # A newcomer gets every visit, however few rows they have.
            size += max(len(self.rows.of_patient[code]), len(self.study.protocol.occasions) // 3)
            if size >= ROWS_AT_A_TIME:
                yield self._plans(batch)
                batch, size = [], 0
        if batch:
            yield self._plans(batch)

    def _plans(self, codes: list[str]) -> list[Plan]:
        known = {patient.code: patient for patient in self.study.patients.filter(code__in=codes)}
        identities = Identity.objects.filter(patient__in=known.values())
        self._born = dict(identities.values_list("patient", "born"))
        visits, stored = defaultdict(list), defaultdict(list)
        for visit in Visit.objects.filter(patient__in=known.values()):
            visits[visit.patient_id].append(visit)
        standing = Response.objects.standing().filter(visit__patient__in=known.values())
        for response in standing.defer("scores").prefetch_related("version"):
            stored[response.visit_id].append(response)
        plans = []
        for code in codes:
            rows = list(self.rows.of(code))
            if patient := known.get(code):
                plans.append(self._of_known(patient, rows, visits[patient.pk], stored))
            else:
                plans.append(self._of_newcomer(code, rows))
        return plans

    def _of_known(
        self,
        patient: Patient,
        rows: list[Row],
        visits: list[Visit],
        stored: dict[int, list[Response]],
    ) -> Plan:
        plan, code = Plan(patient), shown(patient.code)
        if patient.site_id not in self._allowed:
            message = f"{code} is the participant ID of a patient at a site where you do not work"
            plan.faults.append(rows[0].fault(message, self._column["patient"]))
            return plan
        patient.site = self._all[patient.site_id]
        if (arm := self.rows.arms.get(patient.code, patient.arm)) != patient.arm:
            message = f"{code} is in the arm {patient.arm}, not {arm}"
            plan.faults.append(rows[0].fault(message, self._column.get("arm")))
        for visit in visits:
            visit.patient = patient
        self._add_responses(plan, rows, visits, stored)
        self._add_death(plan, rows, visits, stored)
        plan.visits = [response.visit for response in plan.responses]
        return plan

    def _of_newcomer(self, code: str, rows: list[Row]) -> Plan:
        arm, about = self.rows.arms.get(code, ""), self.rows.characteristics
        plan = Plan(Patient(study=self.study, code=code), faults=list(about.faults.get(code, ())))
        if self.study.protocol.arms and not arm:
            message = f"{shown(code)} is new, and needs an arm; name it with --column arm=NAME"
            plan.faults.append(rows[0].fault(message, self._column.get("arm")))
        try:
            site = self._site_of(code)
        except ValueError as error:
            plan.faults.append(rows[0].fault(str(error), self._column.get("site")))
        if plan.faults:
            return plan
        plan.patient = new_patients.patient(self.study, site, arm, about.values.get(code, {}), rows)
        plan.visits = new_patients.visits(plan.patient, rows)
        plan.tally["patients enrolled"] = 1
        self._add_responses(plan, rows, plan.visits, {})
        self._add_death(plan, rows, plan.visits, {})
        new_patients.place_followers(plan.patient, plan.visits)
        return plan

    def _site_of(self, code: str) -> Site:
        own = [site for site in self._all.values() if site.pk in self._allowed]
        text = self.rows.sites.get(code, "")
        for name in filter(None, (text, self._choices.site)):
            for site in self._all.values():
                if folded(name) in (folded(site.code), folded(site.name)):
                    if site not in own:
                        raise ValueError(f"you do not enrol patients at {site.name}")
                    return site
        if len(own) == 1 and (not text or len(self._all) == 1):
            return own[0]
        said = f"{shown(text)} is not a site of this study" if text else f"{shown(code)} is new"
        codes = ", ".join(site.code for site in own)
        raise ValueError(f"{said}; say where new patients are with --site: one of {codes}")

    def _add_responses(
        self, plan: Plan, rows: list[Row], visits: list[Visit], stored: dict[int, list[Response]]
    ) -> None:
        at = {visit.timepoint: visit for visit in visits}
        for row in rows:
            visit, code, who = at.get(row.timepoint), row.version.code, shown(row.patient)
            if visit is None or code not in visit.instruments:
                message = f"the protocol does not ask {who} {code} at {row.timepoint}"
                plan.faults.append(row.fault(message, self._column.get("timepoint")))
                continue
            response = response_from(row, visit, self._choices.stand_in, self._scored_with)
            if row.day and row.day > self._today[plan.patient.site_id] and response.is_counted:
                plan.faults.append(row.fault(f"{row.day} is in the future", self._column["date"]))
            others = [r for r in stored.get(visit.pk, ()) if r.instrument_code != code]
            earlier = next((r for r in stored.get(visit.pk, ()) if r not in others), None)
            if earlier and is_untouched(earlier):
                plan.replaced.append(earlier.pk)
            elif earlier:
                self._compare(plan, row, response, earlier)
                continue
            if row.day and response.is_counted:
                born = self._born.get(plan.patient.pk)
                if why := date_checks.why_not_answered(plan.patient, row.day, born=born):
                    plan.faults.append(row.fault(f"{row.day} is {why}", self._column["date"]))
            plan.responses.append(response)
            plan.tally["responses" if response.is_counted else "missed forms"] += 1
            scheduling.set_completion(visit, [*others, response])

    def _add_death(
        self, plan: Plan, rows: list[Row], visits: list[Visit], stored: dict[int, list[Response]]
    ) -> None:
        patient, times = plan.patient, self.rows.times
        if (death := times.deaths.get(patient.code)) is None:
            if times.says_if_alive(patient.code) and not patient.is_survival_known:
                patient.survival = Patient.Survival.IMPORTED
                plan.tally[ALIVE] += bool(patient.pk)
            return
        if self._is_export and patient.has_died and patient.left_on and death.on is None:
            death = replace(death, day=None)  # an export of days worked it out from that date
        zero = self._day_zero(rows, visits, stored)
        if faults := list(deaths.conflicts(patient, death, zero, self._today[patient.site_id])):
            plan.faults += faults
            return
        before, had_died = patient.leaving, patient.has_died
        if deaths.add(patient, death):
            plan.left_before = before if patient.pk else None
            plan.tally["deaths given a day or date" if had_died else "deaths"] += 1
        else:
            plan.tally["deaths stored already"] += 1

    def _day_zero(
        self, rows: list[Row], visits: list[Visit], stored: dict[int, list[Response]]
    ) -> date | None:
        """Find the date from which the file and the record count a patient's days."""
        timings = [Timing("", r.timepoint, r.day, r.days_since_baseline, True) for r in rows]
        for visit in visits:
            for each in stored.get(visit.pk, ()):
                if each.is_counted and each.instrument_code == rows[0].version.code:
                    on = each.answered_at and visit.patient.site.day(each.answered_at)
                    given = (r.days_since_baseline for r in rows if r.timepoint == visit.timepoint)
                    day = next(given, None) if each.day is None else each.day
                    timings.append(Timing("", visit.timepoint, on, day, True))
        due = next((visit.target for visit in visits if visit.timepoint == self._baseline), None)
        return day_zero(timings, self._baseline, due)

    def _compare_days(self, plan: Plan, row: Row, earlier: Response) -> None:
        day = row.days_since_baseline
        # An export of days works them out from the dates that are stored.
        if day is None or day == earlier.day or (self._is_export and earlier.answered_at):
            return
        if earlier.day is None:
            plan.days[earlier.pk] = day
            plan.tally["days added"] += 1
            return
        message = _("differs from the response stored for {patient} at {timepoint}, on day {day:g}")
        message = message.format(
            patient=shown(row.patient), timepoint=row.timepoint, day=earlier.day
        )
        plan.faults.append(row.fault(message, self._column["day"]))

    def _compare(self, plan: Plan, row: Row, response: Response, earlier: Response) -> None:
        if (found := difference(row, response, earlier)) is None:
            plan.tally["rows stored already"] += 1
            self._compare_days(plan, row, earlier)
            return
        item, how = found
        message = f"differs from the response stored for {shown(row.patient)} at {row.timepoint}"
        column = self._column.get(ITEM + item if item else "date")
        plan.faults.append(row.fault(f"{message}, {how}", column))


def is_untouched(response: Response) -> bool:
    """Say whether a response is a draft with no answers. Late taps to it are held for review."""
    return response.status == Response.Status.DRAFT and not given(response.answers)
