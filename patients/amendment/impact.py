"""What an amendment would do to the patients who are enrolled."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from candor_base import tokens
from candor_base.text.prose import counted
from patients import scheduling
from patients.models import Patient, Visit
from patients.scheduling import Change, Effect
from studies.models import Study
from studies.protocol import Protocol
from studies.windows import Status

WORDS = {
    Effect.ADDED: "Added",
    Effect.MOVED: "Moved",
    Effect.DROPPED: "Removed",
    Effect.REASKED: "Questionnaires changed",
    Effect.KEPT: "Kept, as it is in progress",
}


@dataclass(frozen=True)
class Line:
    """One effect on one timepoint, and the patients whom it affects."""

    visit: str
    effect: str
    patients: list[Patient]


class Impact:
    """The effects of an amendment, unsaved. `patients` have the cohorts that they would have."""

    def __init__(self, study: Study, protocol: Protocol) -> None:
        self.study, self.protocol = study, protocol
        self.changes_alerts = _basis_of_alerts(study.protocol) != _basis_of_alerts(protocol)
        self.patients = list(
            study.patients.select_related("site").prefetch_related("events").order_by("code")
        )
        self.regrouped = [patient for patient in self.patients if self._regroup(patient)]
        self.all_changes: list[Change] = [
            change for patient in self.patients for change in scheduling.changes(patient, protocol)
        ]
        # Those that staff are shown.
        self.changes = [change for change in self.all_changes if change.effect in WORDS]

    @cached_property
    def finished(self) -> int:
        visits = Visit.objects.filter(patient__study=self.study)
        finished = visits.exclude(done=False, missed_because="").values_list("pk", flat=True)
        return len(set(finished) - {change.visit.pk for change in self.changes})

    def count(self, effect: Effect) -> int:
        return sum(change.effect == effect for change in self.changes)

    def counts(self) -> dict[str, int]:
        return {effect.value: self.count(effect) for effect in WORDS}

    def lines(self) -> list[Line]:
        touched = defaultdict(list)
        for change in self.changes:
            touched[change.visit.timepoint, _in_words(change)].append(change.visit.patient)
        known = self.study.protocol.occasions | self.protocol.occasions
        order = {code: position for position, code in enumerate(known)}
        uses = Counter(each.title for each in known.values())
        titles = {c: o.title + f" ({c})" * (uses[o.title] > 1) for c, o in known.items()}
        return [
            Line(titles.get(code, code), effect, touched[code, effect])
            for code, effect in sorted(touched, key=lambda key: (order.get(key[0], -1), key[1]))
        ]

    def notes(self) -> Iterator[str]:
        """List what a change of codes, alert rules, cohorts or arms means for enrolled patients."""
        if not self.patients:
            return
        yield from self._recoded()
        if self.changes_alerts:
            yield _(
                "The answers on record will be checked for alerts again. Alerts that no longer "
                "apply are retracted, and each site’s clinicians get one e-mail about new ones."
            )
        before = {cohort.code: cohort for cohort in self.study.protocol.cohorts}
        for cohort in self.protocol.cohorts:
            old = before.get(cohort.code)
            if old and (old.who, old.share) == (cohort.who, cohort.share):
                continue
            if cohort.who == "everyone":
                yield f"Everyone who is enrolled joins the cohort “{cohort.label}”."
            else:
                how = "drawn" if cohort.who == "random" else "chosen"
                later = "" if cohort.share else " Staff can choose them on their own pages."
                yield (
                    f"Patients are {how} for the cohort “{cohort.label}” as they enrol from now "
                    f"on. Nobody who is enrolled already joins or leaves it.{later}"
                )
        if self.protocol.arms and (armless := sum(not patient.arm for patient in self.patients)):
            yield (
                f"With no arm on record, {counted(armless, 'patient')} will have only the "
                "timepoints that are for every arm."
            )

    def digest(self) -> str:
        touched = [(c.visit.patient_id, c.visit.timepoint, _in_words(c)) for c in self.changes]
        return tokens.digest(repr(sorted(touched)))

    def visits_after(self) -> Iterable[tuple[int, list[str]]]:
        """List the patient and instruments of each existing visit that would remain."""
        changed = {c.visit.pk: c for c in self.changes if c.effect == Effect.REASKED}
        dropped = {change.visit.pk for change in self.changes if change.deletes}
        stored = Visit.objects.filter(patient__study=self.study)
        for pk, patient, instruments in stored.values_list("pk", "patient", "instruments"):
            if pk not in dropped:
                yield patient, changed[pk].visit.instruments if pk in changed else instruments

    def _recoded(self) -> Iterator[str]:
        old = {point.code: point.label for point in self.study.protocol.timepoints}
        new = {point.code: point.label for point in self.protocol.timepoints}
        gone = {label: code for code, label in old.items() if code not in new}
        for code, label in new.items():
            if code not in old and label in gone:
                yield (
                    f"“{label}” has a new code, which makes it another timepoint: patients who "
                    f"have answered it are asked again. To keep it, give it the code {gone[label]}."
                )

    def _regroup(self, patient: Patient) -> bool:
        before = set(patient.cohorts)
        patient.cohorts = [
            cohort.code
            for cohort in self.protocol.cohorts
            if cohort.who == "everyone" or cohort.code in before
        ]
        return set(patient.cohorts) != before


def _basis_of_alerts(protocol: Protocol) -> tuple[set[str], list[tuple[str, bool]]]:
    """Return the alert rules and, if any needs a baseline, the timepoints up to the last one."""
    order = [(code, o.timepoint.phase == "baseline") for code, o in protocol.occasions.items()]
    needs_baseline = any(rule.worse_by for rule in protocol.alerts)
    while order and not (needs_baseline and order[-1][1]):
        order.pop()
    return {rule.key for rule in protocol.alerts}, order


def _in_words(change: Change) -> str:
    is_placed = change.effect in (Effect.ADDED, Effect.MOVED)
    if is_placed and not change.visit.is_finished and change.visit.status() == Status.MISSED:
        return f"{WORDS[change.effect]}, with a window that has closed: it counts as missed"
    return WORDS[change.effect]
