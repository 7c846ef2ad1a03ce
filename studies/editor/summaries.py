"""One-line summaries of the editor's closed rows."""

from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError

from questionnaires.definition import Instrument
from studies import descriptions
from studies.alert_rules import AlertRule
from studies.editor.draft import Draft, title_of
from studies.parts import Characteristic, Cohort, SiteEntry, Timepoint


def summary(
    draft: Draft, key: str, row: Any, instruments: Mapping[str, Instrument]
) -> tuple[str, list[str]]:
    """Return a row's name and details. An incomplete row has only its name."""
    name = row if key == "arms" else title_of(row)
    try:
        if key == "alerts":
            return _alert(AlertRule.model_validate(row), instruments)
        return name, [detail for detail in _details(draft, key, row, instruments) if detail]
    except ValidationError:
        return name, []


def _details(draft: Draft, key: str, row: Any, instruments: Mapping[str, Instrument]) -> list[str]:
    match key:
        case "sites":
            site = SiteEntry.model_validate(row)
            return [site.time_zone, site.contact or ""]
        case "cohorts":
            return [descriptions.members(Cohort.model_validate(row))]
        case "characteristics":
            return [descriptions.values(Characteristic.model_validate(row))]
        case "timepoints":
            point = Timepoint.model_validate(row)
            when = [
                descriptions.when(point, draft.titles("timepoints")),
                descriptions.repeats(point),
            ]
            names = [instruments[c].name if c in instruments else c for c in point.instruments]
            asked = ", ".join(names) if len(names) < 3 else f"{names[0]} and {len(names) - 1} more"
            is_for_some = point.arms or point.cohorts
            who = descriptions.who(point, draft.titles("cohorts")) if is_for_some else ""
            return [", ".join(filter(None, when)), asked, who]
    return []


def _alert(rule: AlertRule, instruments: Mapping[str, Instrument]) -> tuple[str, list[str]]:
    instrument = instruments.get(rule.instrument)
    if instrument is None or rule.fault(instrument):
        return rule.instrument, []
    return instrument.name, [rule.caption(instrument)]
