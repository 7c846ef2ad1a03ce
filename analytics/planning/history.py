"""When each endpoint was last changed, and what could be seen by then, from the audit trail."""

from collections.abc import Iterator
from datetime import datetime
from functools import cached_property
from typing import Any

from django.db.models import Min
from django.db.models.functions import Coalesce
from django.utils import timezone
from pydantic import ValidationError

from accounts.models import AuditEntry
from analytics.endpoint import RESPONDERS, Endpoint
from analytics.plan import ARM
from analytics.planning.plan import StudyPlan
from analytics.planning.timepoints import baseline_of
from analytics.planning.variables import full_name, scales_called
from analytics.report.front_matter import LastChange, Stage
from patients.models import Response
from studies.models import Study
from studies.protocol import Protocol

CREATED, AMENDED, PLANNED = "study created", "protocol amended", "plan changed"
BLINDED, UNBLINDED = "study blinded", "study unblinded"


class History:
    def __init__(self, study: Study) -> None:
        self.study = study

    def last_changes(self) -> dict[str, LastChange]:
        """Give the last change of each endpoint, by code. One that is not on record is left out."""
        present = _definitions(self.study, self.study.protocol, self.study.plan)
        held: dict[str, Any] = {}
        changed: dict[str, AuditEntry] = {}
        for entry, defined in self._editions() if present else ():
            changed |= {code: entry for code in defined if defined[code] != held.get(code)}
            held = defined
        return {
            code: LastChange(changed[code].at, self.stage(changed[code]))
            for code in present
            if present[code] == held.get(code)
        }

    def stage(self, change: AuditEntry | None = None) -> Stage:
        """Say what could be seen before a change. By default, the change is one made now."""
        at, first = change.at if change else timezone.now(), self._first_answer
        if first is None or first > at or (change and change.action == CREATED):
            return "before any answer"
        turns = [entry for entry in self._entries if entry.action in (BLINDED, UNBLINDED)]
        if not turns:
            return "before unblinding" if self.study.blinded else "never blinded"
        earlier = [entry for entry in turns if change is None or entry.pk < change.pk]
        is_blind = bool(earlier) and earlier[-1].action == BLINDED
        was_open = any(entry.action == BLINDED and entry.at > first for entry in earlier)
        return "before unblinding" if is_blind and not was_open else "after unblinding"

    def _editions(self) -> Iterator[tuple[AuditEntry, dict[str, Any]]]:
        """Replay the trail. An amendment keeps the plan, but may move the baseline or the arms."""
        protocol, plan = self.study.protocol, dict[str, Any]()
        for entry in self._entries:
            if entry.action == CREATED:
                protocol = Protocol.model_validate(entry.details["protocol"])
                plan = protocol.analysis
            elif entry.action == AMENDED:
                protocol = Protocol.model_validate(entry.details["after"])
            elif entry.action == PLANNED:
                plan = entry.details["after"]
            yield entry, _definitions(self.study, protocol, plan)

    @cached_property
    def _entries(self) -> list[AuditEntry]:
        actions = (CREATED, AMENDED, PLANNED, BLINDED, UNBLINDED)
        found = AuditEntry.objects.filter(study_id=self.study.pk, action__in=actions)
        return list(found.order_by("pk"))

    @cached_property
    def _first_answer(self) -> datetime | None:
        """When the first answer was stored. One that was voided later could still be seen."""
        given = Response.objects.filter(visit__patient__study=self.study)
        given = given.exclude(status=Response.Status.MISSED)
        first: datetime | None = given.aggregate(at=Min(Coalesce("received_at", "answered_at")))[
            "at"
        ]
        return first


def _definitions(study: Study, protocol: Protocol, stated: dict[str, Any]) -> dict[str, Any]:
    """Give everything that determines each endpoint's result, by its code."""
    try:
        plan = StudyPlan.model_validate(stated)
    except ValidationError:
        return {}
    own = {each.code: _definition(study, protocol, plan, each) for each in plan.endpoints}
    members = [own[each.code] for each in plan.endpoints if each.confirmatory]
    family = plan.multiplicity, members if plan.multiplicity == "sequence" else sorted(members)
    return {each.code: (own[each.code], each.confirmatory and family) for each in plan.endpoints}


def _definition(study: Study, protocol: Protocol, plan: StudyPlan, endpoint: Endpoint) -> str:
    """Describe one endpoint, alike for every way of writing the same question."""
    instruments = [instrument.code for instrument, _ in scales_called(study, endpoint.scale)]
    choices = {each.code: each.choices for each in protocol.characteristics} | {ARM: protocol.arms}
    compared = ARM if plan.compares_arms else plan.compare
    return repr(
        endpoint.model_dump(exclude={"code", "title"})
        | {
            "scale": full_name(study, endpoint.scale),
            "at": sorted(endpoint.at),
            "days": sorted(endpoint.days),
            "covariance": endpoint.measure == "mean" and (endpoint.covariance or plan.covariance),
            "covariates": endpoint.measure not in RESPONDERS and sorted(plan.covariates),
            "baseline": [baseline_of(protocol, plan, code) for code in instruments],
            "groups": (compared, choices.get(compared or "")),
        }
    )
