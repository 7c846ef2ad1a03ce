"""Which of a study's alert rules a response meets. Nothing is saved here."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from patients import scores
from patients.models import Response
from questionnaires.differences import share_scale
from studies.alert_rules import AlertRule
from studies.models import Study


@dataclass(frozen=True)
class Finding:
    """A rule that is met, and what meets it, both in words."""

    about: str
    found: str


def findings(
    response: Response, rules: Iterable[AlertRule], others: Collection[Response]
) -> dict[str, Finding]:
    """Return the rules that the response meets, by key. `others` has the patient's baselines.

    A voided or imported response meets no rule, and a draft only those on single answers.
    """
    is_read = response.is_counted or response.status == Response.Status.DRAFT
    if not is_read or response.mode == Response.Mode.IMPORT:
        return {}
    instrument, met = response.scoring_version.instrument, {}
    for rule in rules:
        found = None
        # A rule may name what only another version has.
        if rule.item in instrument.item:
            found = rule.on_answers(instrument, response.answers)
        elif (score := _score(response, rule)) is not None:
            baseline = _baseline_score(response, rule, others) if rule.worse_by else None
            found = rule.on_score(instrument, score, baseline)
        if found:
            met[rule.key] = Finding(rule.in_words(instrument), found)
    return met


def is_baseline(study: Study, timepoint: str) -> bool:
    """Return whether a timepoint is a baseline, even if an amendment has since removed it."""
    occasion = study.occasion(timepoint)
    return occasion is not None and occasion.timepoint.phase == "baseline"


def _score(response: Response, rule: AlertRule) -> float | None:
    instrument = response.scoring_version.instrument
    if not response.is_counted or rule.scale not in instrument.scale:
        return None
    stored = response.scores
    if stored is None:  # a correction has cleared them, and its alerts do not wait for the worker
        (stored,) = scores.score_answers(instrument, [response.answers])
    score: float | None = stored.get(rule.scale, {}).get("value")
    return score


def _baseline_score(
    response: Response, rule: AlertRule, others: Collection[Response]
) -> float | None:
    """Return the patient's first baseline score on the rule's scale, before this response."""
    study, instrument = response.visit.patient.study, response.scoring_version.instrument
    places = {code: place for place, code in enumerate(study.protocol.occasions)}

    def place(each: Response) -> int:
        return places.get(each.visit.timepoint, -1)  # a removed baseline comes before the others

    def is_earlier(other: Response) -> bool:
        timepoint = response.visit.timepoint
        if timepoint in places or is_baseline(study, timepoint):
            return place(other) < place(response)
        # An unscheduled visit has no place in any protocol, so for it the days decide.
        if response.visit.scheduled or other.answered_at is None or response.answered_at is None:
            return True
        site = response.visit.patient.site
        return site.day(other.answered_at) <= site.day(response.answered_at)

    for other in sorted(others, key=place):
        if (
            is_baseline(study, other.visit.timepoint)
            and is_earlier(other)
            and share_scale(other.scoring_version.instrument, instrument, rule.scale or "")
            and (score := _score(other, rule)) is not None
        ):
            return score
    return None
