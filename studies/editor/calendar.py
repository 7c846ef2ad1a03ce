"""The editor's calendar of visits for an example patient."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils import timezone

from accounts.forms import DayField
from candor_base.editor.working import Data
from studies.descriptions import event_label
from studies.protocol import ENROLLED, Protocol
from studies.windows import Window, schedule

FIRST_EVENT, BETWEEN_EVENTS = timedelta(weeks=2), timedelta(weeks=7)


@dataclass(frozen=True)
class Line:
    """A visit, or with no instruments, an event."""

    title: str
    window: Window | None
    instruments: tuple[str, ...] = ()


class CalendarForm(forms.Form):
    """The example patient's arm and dates. Each has a default, so a calendar shows at once."""

    def __init__(self, chosen: Data, protocol: Protocol) -> None:
        days = {ENROLLED: timezone.localdate()}
        for turn, event in enumerate(protocol.dated_events):
            days[event] = days[ENROLLED] + FIRST_EVENT + turn * BETWEEN_EVENTS
        cohorts = {c.code: c.label for c in protocol.cohorts if c.who != "everyone"}
        data: Data = {f"day-{event}": str(day) for event, day in days.items()} | chosen
        data["cohorts"] = [code for code in chosen.get("cohorts", []) if code in cohorts]
        if data.get("arm") not in protocol.arms:
            data["arm"] = next(iter(protocol.arms), "")
        super().__init__(data, use_required_attribute=False)
        self.protocol = protocol
        if protocol.arms:
            self.fields["arm"] = forms.ChoiceField(choices=[(arm, arm) for arm in protocol.arms])
        for event in days:
            self.fields[f"day-{event}"] = DayField(label=event_label(event), required=False)
        if cohorts:
            self.fields["cohorts"] = forms.MultipleChoiceField(
                choices=list(cohorts.items()),
                required=False,
                widget=forms.CheckboxSelectMultiple({"class": "ticks"}),
            )

    @staticmethod
    def chosen(posted: QueryDict) -> Data:
        single = {name: posted[name] for name in posted if name == "arm" or name.startswith("day-")}
        return single | {"cohorts": posted.getlist("cohorts")}

    def lines(self) -> list[Line]:
        """List events and visits by date, as if each visit were answered on its target day."""
        given = self.cleaned_data
        events = {n.removeprefix("day-"): d for n, d in given.items() if isinstance(d, date)}
        everyone = [cohort.code for cohort in self.protocol.cohorts if cohort.who == "everyone"]
        lines = [Line(event_label(event), Window(day, day, day)) for event, day in events.items()]
        # `schedule` yields one visit at a time, so a later one sees the days noted here.
        answered: dict[str, date] = {}
        for occasion, window in schedule(
            self.protocol,
            arm=given.get("arm", ""),
            cohorts=[*everyone, *given.get("cohorts", [])],
            events=events,
            answered=answered,
        ):
            lines.append(Line(occasion.title, window, occasion.timepoint.instruments))
            if window and window.target.year < 2200:
                answered[occasion.code] = window.target
        return sorted(lines, key=lambda line: line.window.target if line.window else date.max)


def with_bars(lines: list[Line]) -> list[tuple[Line, dict[str, Any] | None]]:
    """Pair each line with its bar's position and width, in percent of the whole calendar."""
    windows = [line.window for line in lines if line.window]
    first = min((window.opens for window in windows), default=date.min)
    days = (max((window.closes for window in windows), default=first) - first).days + 1

    def bar(window: Window) -> dict[str, Any]:
        width = max(100 * ((window.closes - window.opens).days + 1) / days, 1.5)
        start = min(100 * (window.opens - first).days / days, 100 - width)
        return {"x": f"{start:.1f}%", "width": f"{width:.1f}%"}

    return [(line, bar(line.window) if line.window else None) for line in lines]
