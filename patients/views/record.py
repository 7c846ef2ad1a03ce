"""One patient's page, and changing what is on it."""

from datetime import date

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from accounts.forms import ReasonForm, refusals_shown_on
from accounts.models import AuditEntry
from accounts.sessions import staff
from patients import details, erasure
from patients.charts import courses
from patients.events import move_event
from patients.forms.enrolment import DetailsForm
from patients.forms.visits import EventForm
from patients.models import Alert, HeldAnswers, Patient, Visit
from patients.tablet.sittings import forms_due
from patients.views.hand_out import tablets_at
from patients.views.lookup import form_page, patient_for, patient_page
from studies.access import Ability
from studies.parts import in_words
from studies.protocol import ENROLLED


def patient(request: HttpRequest, pk: int) -> HttpResponse:
    patient = patient_for(request, pk)
    protocol = patient.study.protocol
    visits = _visits(patient)
    events = {event.name: event for event in patient.events.all()}
    last = patient.sittings.select_related("tablet").order_by("pk").last()
    return patient_page(
        request,
        patient,
        "patients/patient.html",
        events=[(name, events.get(name)) for name in (ENROLLED, *protocol.dated_events)],
        characteristics=[
            (each.label, patient.characteristics.get(each.code))
            for each in protocol.characteristics
        ],
        cohorts=[cohort.label for cohort in protocol.cohorts if cohort.code in patient.cohorts],
        visits=visits,
        courses=list(courses(patient, visits)),
        due=[patient.study.version_of[code].instrument.name for code in forms_due(patient)],
        sitting=last if last and last.is_live else None,
        last_sitting=last,
        tablets=tablets_at([patient.site_id])[patient.site_id],
        held=HeldAnswers.objects.filter(response__visit__patient=patient, outcome=""),
        alerts=Alert.objects.open().filter(response__visit__patient=patient).order_by("raised_at"),
    )


def history(request: HttpRequest, pk: int) -> HttpResponse:
    patient = patient_for(request, pk)
    entries = AuditEntry.objects.filter(patient_id=patient.pk).exclude(action="patient viewed")
    page = Paginator(entries, 50).get_page(request.GET.get("page"))
    return patient_page(request, patient, "patients/history.html", page=page)


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    patient = patient_for(request, pk, Ability.RUN_VISITS)
    form = DetailsForm(request.POST or None, patient=patient)
    if form.is_valid():
        seen, wanted, reason = form.cleaned_data["seen"], form.wanted(), form.cleaned_data["reason"]
        by = staff(request)
        with refusals_shown_on(form):
            try:
                details.edit(patient=patient, seen=seen, wanted=wanted, reason=reason, by=by)
            except details.EditConflict as clash:
                form.has_now_seen(clash.theirs)
                raise
            messages.success(request, "The details are saved.")
            return redirect("patient", pk)
    return patient_page(request, patient, "patients/edit.html", form=form)


def event(request: HttpRequest, pk: int, name: str) -> HttpResponse:
    patient = patient_for(request, pk, Ability.RUN_VISITS)
    if name not in (ENROLLED, *patient.study.protocol.events):
        raise Http404
    form = EventForm(request.POST or None, known=patient.events.filter(name=name).first())
    if form.is_valid():
        with refusals_shown_on(form):
            move_event(patient=patient, event=name, **form.cleaned_data, by=staff(request))
            messages.success(request, _("The date is saved, and the visits are updated."))
            return redirect("patient", pk)
        form.has_now_seen()
    about = (
        "Visits move with this date, except those that are done. A visit that was recorded as "
        "missed is expected again if it moves to other days."
    )
    return form_page(request, patient, form, in_words(name), about=about, button="Save the date")


def _visits(patient: Patient) -> list[Visit]:
    """List the visits by date, and then those with no date in the protocol's order."""
    order = {code: position for position, code in enumerate(patient.study.protocol.occasions)}
    return sorted(
        patient.visits.prefetch_related("responses__version"),
        key=lambda visit: (visit.target or date.max, order.get(visit.timepoint, len(order))),
    )


def erase(request: HttpRequest, pk: int) -> HttpResponse:
    patient = patient_for(request, pk, Ability.MANAGE)
    form = ReasonForm(request.POST or None)
    if form.is_valid():
        erasure.erase_identity(patient=patient, **form.cleaned_data, by=staff(request))
        messages.success(request, _("The identity of {patient} is erased.").format(patient=patient))
        return redirect("patient", pk)
    about = _(
        "Their name, date of birth, e-mail address, e-mails and links are deleted permanently. "
        "Their answers stay, under their participant ID. Earlier backups still hold the "
        "deleted details."
    )
    title = _("Erase this patient’s identity")
    return form_page(request, patient, form, title, about=about, button=_("Erase the identity"))
