"""A patient's windows under each protocol that their study has had."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from patients.models import Patient, Visit
from studies.parts import Occasion
from studies.protocol import Protocol
from studies.windows import Window, schedule, window_of

Planned = Mapping[str, tuple[Occasion, Window | None]]


@dataclass(frozen=True)
class ProtocolPeriod:
    """A protocol, the days it was in force, and one patient's dates. Periods share their ends."""

    protocol: Protocol
    first_day: date
    last_day: date
    patient: Patient
    events: Mapping[str, date]
    answered: Mapping[str, date]

    @cached_property
    def planned(self) -> Planned:
        """The patient's visits under this protocol, by timepoint."""
        arm, cohorts = self.patient.arm, self.patient.cohorts
        found = schedule(
            self.protocol, arm=arm, cohorts=cohorts, events=self.events, answered=self.answered
        )
        return {occasion.code: (occasion, window) for occasion, window in found}

    def window(self, code: str) -> Window | None:
        """Return a timepoint's window, whether or not the timepoint applies to the patient."""
        return window_of(self.protocol.occasions[code], events=self.events, answered=self.answered)


class ProtocolHistory:
    """A study's protocols, oldest first. A proposed amendment counts as made today."""

    def __init__(self, patient: Patient, visits: Iterable[Visit], amended: Protocol | None) -> None:
        study, site = patient.study, patient.site
        events = {event.name: event.day for event in patient.events.all()}
        answered = {visit.timepoint: visit.answered_on for visit in visits if visit.answered_on}
        protocols = [*(each.replaced for each in study.history), study.protocol]
        days = [site.day(each.at) for each in study.history]
        if amended:
            protocols.append(amended)
            days.append(site.day())
        self._all = [
            ProtocolPeriod(protocol, first, last, patient, events, answered)
            for protocol, first, last in zip(
                protocols, [date.min, *days], [*days, date.max], strict=True
            )
        ]
        self.latest = self._all[-1]

    def governing(self, visit: Visit) -> ProtocolPeriod:
        """Return the period whose protocol sets the window of a visit that is not done.

        That is the latest, unless the visit was over and explained before an amendment.
        """
        code, reason = visit.timepoint, visit.reason
        if reason:
            for period in self._all[reason.amendments : -1]:
                _, window = period.planned.get(code, (None, None))
                if window and window.closes < period.last_day and reason.covers(window):
                    return period
        if visit.missed_because == Visit.Missed.NOT_RECORDED:
            return (self._having(code) or self._all)[-1]
        return self.latest

    def windows_on(self, day: date | None, code: str) -> list[Window]:
        """Return a timepoint's windows under the protocols in force that day, or the nearest."""
        having = self._having(code)
        later = [each for each in having if day is None or day <= each.last_day]
        in_force = [each for each in later if day and each.first_day <= day]
        chosen = in_force or later[:1] or having[-1:]
        return [window for each in chosen if (window := each.window(code))]

    def last_window(self, code: str) -> Window | None:
        """Return a timepoint's window under the last protocol that has it."""
        having = self._having(code)
        return having[-1].window(code) if having else None

    def asks_differently(self, code: str) -> bool:
        """Return whether the last amendment changed a timepoint's questionnaires or their order."""
        asked = {
            (occasion.timepoint.instruments, occasion.timepoint.random_order)
            for period in self._all[-2:]
            if (occasion := period.protocol.occasions.get(code))
        }
        return len(asked) > 1

    def _having(self, code: str) -> list[ProtocolPeriod]:
        return [each for each in self._all if code in each.protocol.occasions]
