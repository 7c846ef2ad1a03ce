"""Where answers that staff enter can be saved, if the record changed while they typed."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from accounts import audit
from candor_base.refusal import Refusal
from candor_base.text.prose import counted, written
from patients import attendance, entry, responses
from patients.models import Patient, Response, Visit
from questionnaires.models import InstrumentVersion
from studies import placeholders
from studies.templatetags.clinic import date_range

FAR_FROM_WINDOW = timedelta(days=7)
"""A date further than this outside its visit's window is probably mistyped."""


@dataclass(frozen=True)
class Destination:
    """Where answers are saved: a visit, or else a new one. A response it `replaces` is voided."""

    visit: Visit | None
    replaces: Response | None = None

    @property
    def key(self) -> str:
        if self.replaces:
            return f"response-{self.replaces.pk}"
        return f"visit-{self.visit.pk}" if self.visit else "unscheduled"

    def __str__(self) -> str:
        if self.visit is None:
            return _("A new unscheduled visit, which belongs to no timepoint of the study")
        if self.replaces:
            return f"{self.visit}, in place of the response that it has, which will be voided"
        return f"{self.visit} ({window_in_words(self.visit)})"


@dataclass(frozen=True)
class FormEntry:
    """One questionnaire that staff are entering, and the visit for which its page was opened."""

    patient: Patient
    version: InstrumentVersion
    visit_id: int
    visit_title: str

    @cached_property
    def visit(self) -> Visit | None:
        """The visit, or None if it has been removed since."""
        return self.patient.visits.filter(pk=self.visit_id).first()

    @cached_property
    def begun(self) -> Response | None:
        """The visit's response to this questionnaire so far."""
        return self._standing.get(self.visit_id)

    @cached_property
    def obstacle(self) -> str:
        """Why the answers cannot be saved at that visit, or "" if they can."""
        name = self.version.instrument.name
        if not self._is_in_the_study:
            return (
                f"The protocol has been amended, and the study no longer asks {name}. To save "
                "these answers, keep this page open while an administrator puts it back."
            )
        if self.visit is None:
            return (
                f"{self.visit_title} is no longer one of this patient’s visits, because a date, "
                "the arm or the protocol has changed."
            )
        if self.version.code not in self.visit.instruments:
            return f"The protocol has been amended, and {self.visit} no longer asks {name}."
        if self.begun and not self.begun.is_unfinished:
            return f"{self.visit} has that questionnaire already, with {self.begun.progress}."
        return ""

    @cached_property
    def places(self) -> dict[str, Destination]:
        """The possible destinations, by key. Only the original visit's response can be replaced."""
        if not self._is_in_the_study:
            return {}
        found = []
        for visit in self.patient.visits.order_by("target", "pk"):
            has = self._standing.get(visit.pk)
            if self.version.code not in visit.instruments:
                continue
            if has is None or has.is_unfinished:
                found.append(Destination(visit))
            elif visit.pk == self.visit_id:
                has.visit = visit
                found.append(Destination(visit, replaces=has))
        return {each.key: each for each in (*found, Destination(None))}

    def warnings(self, place: Destination, day: date) -> Iterator[str]:
        """List what staff must confirm before the answers are saved at this destination."""
        visit = place.visit
        if visit and (window := visit.window):
            side, gap = ("before", window.opens - day)
            if day > window.closes:
                side, gap = ("after", day - window.closes)
            if gap > FAR_FROM_WINDOW:
                yield (
                    f"The form is dated {written(day)}, which is {counted(gap.days, 'day')} "
                    f"{side} the window of {visit} ({window_in_words(visit)}). Check the date, "
                    "and that the form belongs to this visit."
                )
        begun = self._standing.get(visit.pk) if visit and not place.replaces else None
        if begun and begun.answers and begun != self.begun:
            yield f"{visit} has {begun.progress}. These answers replace those."
        expected = begun.version if begun else self.patient.study.version_of[self.version.code]
        if expected != self.version:
            yield (
                f"Version {expected.number} of {expected.instrument.name} is in use now. These "
                f"answers will be saved as answers to version {self.version.number}, shown below."
            )

    @cached_property
    def _standing(self) -> dict[int, Response]:
        found = Response.objects.standing().filter(
            visit__patient=self.patient, instrument_code=self.version.code
        )
        return {response.visit_id: response for response in found.select_related("version")}

    @property
    def _is_in_the_study(self) -> bool:
        return self.version.code in self.patient.study.version_of


@transaction.atomic
def save(
    *, form_entry: FormEntry, place: Destination, day: date, by: audit.Actor, **given: Any
) -> Response:
    """Submit the answers at that place. `given` is the rest of what `entry.enter` takes."""
    patient, version = form_entry.patient, form_entry.version
    patient.lock()
    placeholders.require_acknowledged(patient.study, [version.code])
    if place.replaces:
        responses.void(
            response=place.replaces, reason="Replaced by answers that staff entered.", by=by
        )
    visit = place.visit or attendance.add_visit(
        patient=patient,
        day=day,
        days=1,
        instruments=[version.code],
        reason=f"For answers that were entered for {form_entry.visit_title}.",
        by=by,
    )
    if not patient.visits.filter(pk=visit.pk).exists():
        message = _("{visit} has just been removed. Choose where to save the answers.")
        raise Refusal(message.format(visit=visit))
    return entry.enter(visit=visit, code=version.code, version=version, day=day, **given, by=by)


def window_in_words(visit: Visit) -> str:
    return date_range(visit.window) or _("no date yet")
