"""What a move to another version would do, and doing it."""

from dataclasses import dataclass
from functools import cached_property

from django.db import transaction
from django.db.models import Count

from accounts import audit
from candor_base.refusal import Fault, Refusal
from patients import scores
from patients.locking import locked
from patients.models import Rescoring, Response
from patients.models.people import in_the_study
from questionnaires import differences, versions
from questionnaires.definition import Instrument
from questionnaires.models import InstrumentVersion
from studies import placeholders
from studies.catalogue import Catalogue
from studies.checks import as_faults, instrument_problems
from studies.models import Study


@dataclass(frozen=True)
class Move:
    study: Study
    new: InstrumentVersion

    @cached_property
    def old(self) -> InstrumentVersion:
        return self.study.version_of[self.new.code]

    @cached_property
    def corrects_scoring(self) -> bool:
        return differences.corrects_scoring(self.old.instrument, self.new.instrument)

    def faults(self) -> list[Fault]:
        """List what the protocol asks of this instrument that the new version cannot give."""
        protocol = self.study.protocol
        instruments = Catalogue([*self.study.versions.all(), self.new])
        found = as_faults(protocol, instrument_problems(protocol, instruments))
        if self.old.instrument.filled_by != self.new.instrument.filled_by:
            found.append(Fault("", "Who fills it in cannot change during a study."))
        return found

    def to_acknowledge(self) -> list[Instrument]:
        is_known = self.study.acknowledged.filter(pk=self.new.pk).exists()
        return [] if is_known else placeholders.with_placeholder_text([self.new.instrument])

    def languages_lost(self) -> dict[str, int]:
        """Count the patients who read each language that the new version lacks."""
        lost = set(self.old.instrument.offered_languages) - {*self.new.instrument.offered_languages}
        patients = self.study.patients.filter(in_the_study())
        tags = self.study.protocol.languages if self.new.instrument.filled_by == "patient" else ()
        return {tag: patients.filter(language=tag).count() for tag in tags if tag in lost}

    def languages_unused(self) -> list[str]:
        """List the languages that the new version adds and the protocol does not have."""
        had = {*self.old.instrument.offered_languages, *self.study.protocol.languages}
        return [tag for tag in self.new.instrument.offered_languages if tag not in had]

    @cached_property
    def rescored(self) -> list[InstrumentVersion]:
        """The versions whose responses would follow the new scoring.

        After a correction, those that take the same answers and were scored as the old one is.
        And the new one itself, if the study is going back to it after a rescoring.
        """
        rules = Rescoring.objects.filter(study=self.study, answered__code=self.new.code)
        scorer = {rule.answered: rule.scored_with for rule in rules}
        found = [self.new] if self.new.pk and scorer.get(self.new, self.new) != self.new else []
        if self.corrects_scoring:
            answered = InstrumentVersion.objects.filter(pk__in={row[0] for row in self._responses})
            found += [
                each
                for each in dict.fromkeys([self.old, *answered.order_by("pk"), *scorer])
                if each != self.new
                and differences.take_the_same_answers(each.instrument, self.new.instrument)
                and differences.score_alike(scorer.get(each, each).instrument, self.old.instrument)
            ]
        return found

    def counts(self) -> dict[str, int]:
        counts = {"rescored": 0, "kept": 0, "begun": 0}
        rescored = {version.pk for version in self.rescored}
        for version, status, count in self._responses:
            if status == Response.Status.DRAFT:
                counts["begun"] += count
            elif Response(status=status).is_counted:
                counts["rescored" if version in rescored else "kept"] += count
        return counts

    @cached_property
    def _responses(self) -> list[tuple[int, str, int]]:
        """The number of responses by version and status. It is one query, as tablets wait on it."""
        found = Response.objects.standing().filter(
            visit__patient__study=self.study, instrument_code=self.new.code
        )
        return list(found.values_list("version", "status").annotate(Count("pk")))


@transaction.atomic
def move(
    *,
    study: Study,
    version: InstrumentVersion,
    seen: int,
    reason: str,
    acknowledged: bool = False,
    by: audit.Actor,
) -> Move:
    """Make new responses use this version. `seen` is the version number that the user saw."""
    study = locked(study)
    step = Move(study, versions.stored(version, by=by))
    if step.old.number != seen:
        raise Refusal(f"A colleague has moved this study to version {step.old.number} meanwhile.")
    if step.old == step.new:
        raise Refusal(f"The study is on version {seen} already.")
    if not reason.strip():
        raise Refusal("The study was not moved.", [Fault("reason", "Give a reason.")])
    if faults := step.faults():
        raise Refusal("The study was not moved:", faults)
    counts = step.counts()
    for answered in step.rescored:
        afresh = {"scored_with": step.new, "reason": reason, "batched_to": 0}
        rule, _ = study.rescorings.update_or_create(answered=answered, defaults=afresh)
        rule.batches.all().delete()
    study.versions.remove(step.old)
    study.versions.add(step.new)
    study.forget()
    placeholders.acknowledge_added(study, [step.new], acknowledged=acknowledged, by=by)
    change = {"instrument": version.code, "before": seen, "after": version.number}
    audit.record(by, "version changed", study, reason=reason, **change, responses=counts)
    study.mark_changed()
    scores.wake_scorer()
    return step
