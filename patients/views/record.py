"""One patient's page."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect

from accounts.sessions import staff
from patients.events import move_event
from patients.forms import EventForm
from patients.models import HeldAnswers, Patient, Response, Visit
from patients.tablet.sittings import forms_due
from patients.views.handing import tablets_at
from patients.views.lookup import patient_for, patient_page
from questionnaires.definition import Instrument
from studies.access import Ability
from studies.protocol import ENROLLED, in_words


def patient(request: HttpRequest, pk: int) -> HttpResponse:
    patient = patient_for(request, pk)
    protocol = patient.study.protocol
    visits = _visits(patient)
    days = {event.name: event.day for event in patient.events.all()}
    return patient_page(
        request,
        patient,
        "patients/patient.html",
        events=[(name, days.get(name)) for name in (ENROLLED, *protocol.dated_events)],
        characteristics=[
            (each.label, patient.characteristics.get(each.code))
            for each in protocol.characteristics
        ],
        cohorts=[cohort.label for cohort in protocol.cohorts if cohort.code in patient.cohorts],
        visits=visits,
        courses=list(_courses(visits)),
        due=[patient.study.version_of[code].instrument.name for code in forms_due(patient)],
        sitting=patient.sittings.live().first(),
        tablets=tablets_at([patient.site_id])[patient.site_id],
        held=HeldAnswers.objects.filter(response__visit__patient=patient, outcome=""),
    )


def event(request: HttpRequest, pk: int, name: str) -> HttpResponse:
    patient = patient_for(request, pk, Ability.RUN_VISITS)
    if name not in (ENROLLED, *patient.study.protocol.events):
        raise Http404
    known = patient.events.filter(name=name).values_list("day", flat=True).first()
    form = EventForm(request.POST or None, known=known)
    if form.is_valid():
        day, reason = form.cleaned_data["day"], form.cleaned_data.get("reason", "")
        move_event(patient=patient, event=name, day=day, reason=reason, by=staff(request))
        messages.success(request, "The date is saved, and the visits follow it.")
        return redirect("patient", patient.pk)
    return patient_page(request, patient, "patients/event.html", form=form, event=in_words(name))


def _visits(patient: Patient) -> list[Visit]:
    """By date, and then those without one in the protocol's order."""
    order = {code: position for position, code in enumerate(patient.study.protocol.occasions)}
    return sorted(
        patient.visits.prefetch_related("responses__version"),
        key=lambda visit: (visit.target or date.max, order.get(visit.timepoint, len(order))),
    )


def _courses(visits: list[Visit]) -> Iterator[tuple[Instrument, list[Response], list[object]]]:
    """For each version answered: its responses in order, and each scale's scores across them."""
    by_version = defaultdict(list)
    for visit in visits:
        for response in visit.responses.all():
            if response.is_counted and response.instrument.scales:
                by_version[response.version].append(response)
    for version, responses in by_version.items():
        rows: list[object] = [
            (scale, [(response.scores or {}).get(scale.code) for response in responses])
            for scale in version.instrument.scales
        ]
        yield version.instrument, responses, rows
