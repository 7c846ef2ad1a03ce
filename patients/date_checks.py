"""Checking the order of a patient's dates: birth, consent, answers, and leaving the study.

No message holds the date of birth, as messages reach people who may not see it.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date

from django.db.models import Max, Min, Q
from django.utils.translation import gettext as _

from candor_base.refusal import Fault, Refusal
from candor_base.text.prose import written
from patients.models import Identity, Patient, Response
from studies import descriptions
from studies.protocol import ENROLLED

BORN, CONSENT, LEFT = "born", "consent_on", "left_on"
EVENT = "event-"
"""The prefix of a fault's place, for the date of an event."""


@dataclass(frozen=True, kw_only=True)
class Dates:
    """One patient's dates. `events` has all of them, and `confirmed` those that have happened."""

    born: date | None = None
    consent_on: date | None = None
    left_on: date | None = None
    has_died: bool = False
    events: Mapping[str, date] = field(default_factory=dict)
    confirmed: Collection[str] = ()
    first_answers: date | None = None
    last_answers: date | None = None
    # Imported answers were collected elsewhere, under a consent of their own.
    first_answers_here: date | None = None

    def faults(self, changed: Collection[str] | None = None) -> list[Fault]:
        """List a fault for each impossible date among those `changed`, or among all.

        Two dates that stay as they are give no fault, so a record stored with impossible dates can
        be edited in other respects, and corrected one date at a time.
        """
        found: dict[str, str] = {}
        for earlier, later in self._pairs():
            if earlier.day is None or later.day is None or earlier.day <= later.day:
                continue
            for own, side, other in [(later, "before", earlier), (earlier, "after", later)]:
                if own.place and (changed is None or own.place in changed):
                    found.setdefault(own.place, f"This is {side} {other}. {other.cure}")
                    break
        return [Fault(place, message) for place, message in found.items()]

    def _pairs(self) -> Iterator[tuple["_Day", "_Day"]]:
        """List the pairs of dates in which the first cannot be after the second."""
        born = _Day(BORN, self.born, "the date of birth")
        consent = _Day(CONSENT, self.consent_on, "consent")
        left = _Day(LEFT, self.left_on, "the patient’s death" if self.has_died else "withdrawal")
        yield from [(born, consent), (born, left), (consent, left)]
        yield born, _Day("", self.first_answers, "the first answers on record")
        yield consent, _Day("", self.first_answers_here, "the first answers on record")
        yield _Day("", self.last_answers, "the last answers on record"), left
        for name, day in self.events.items():
            event = _Day(EVENT + name, day, descriptions.event(name))
            yield born, event
            # Treatment can go on after a withdrawal, and enrolment is often dated when it is typed.
            if self.has_died and name in self.confirmed and name != ENROLLED:
                yield event, left


@dataclass(frozen=True)
class _Day:
    place: str  # empty for a day of answers, which is not typed beside these
    day: date | None
    words: str

    def __str__(self) -> str:
        if self.place == BORN or self.day is None:
            return self.words
        return f"{self.words} ({written(self.day)})"

    @property
    def cure(self) -> str:
        if self.place:
            return "Check both dates."
        return "Check this date, or void those answers if they are wrong."


def stored_dates(patient: Patient) -> Dates:
    given = Response.objects.standing().filter(visit__patient=patient)
    moments = given.aggregate(
        first_answers=Min("answered_at"),
        last_answers=Max("answered_at"),
        first_answers_here=Min("answered_at", filter=~Q(mode=Response.Mode.IMPORT)),
    )
    events = list(patient.events.all())
    days = {name: at and patient.site.day(at) for name, at in moments.items()}
    return Dates(
        born=Identity.objects.filter(patient=patient).values_list("born", flat=True).first(),
        consent_on=patient.consent_on,
        left_on=patient.left_on,
        has_died=patient.has_died,
        events={event.name: event.day for event in events},
        confirmed=[event.name for event in events if event.confirmed],
        first_answers=days["first_answers"],
        last_answers=days["last_answers"],
        first_answers_here=days["first_answers_here"],
    )


def enrolment_faults(
    *, born: date | None, consent_on: date | None, events: Mapping[str, date]
) -> list[Fault]:
    faults = Dates(born=born, consent_on=consent_on, events=events).faults()
    # If consent is before the birth, so is every other date, and one fault says it all.
    return [fault for fault in faults if fault.place == CONSENT] or faults


def in_future(days: Mapping[str, date | None], today: date) -> Iterator[Fault]:
    for place in (BORN, CONSENT):
        if (day := days.get(place)) and day > today:
            yield Fault(place, _("This date is in the future."))


def why_not_answered(patient: Patient, day: date, *, born: date | None = None) -> str | None:
    """Return why the patient cannot have answered on this day, or None if they can have."""
    if born and day < born:
        return "before the patient’s date of birth"
    # An import keeps answers that follow a death from the same source, and notes them.
    is_certain = patient.has_died and patient.survival != Patient.Survival.IMPORTED
    died = patient.left_on if is_certain else None
    if died and day > died:
        return f"after the patient’s death ({written(died)})"
    return None


def refuse(summary: str, faults: Iterable[Fault], *, place: str | None = None) -> None:
    """Raise a Refusal if there are faults. `place` is the caller's name for their field."""
    first: dict[str, str] = {}
    for fault in faults:
        first.setdefault(place or fault.place, fault.message)
    if first:
        raise Refusal(summary, [Fault(where, message) for where, message in first.items()])
