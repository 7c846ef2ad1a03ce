"""The pages of a visit, an unscheduled visit, and a withdrawal or death."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from accounts.forms import ReasonForm, refusals_shown_on
from accounts.sessions import staff
from candor_base.text.prose import written
from patients import attendance
from patients.entry_conflicts import window_in_words
from patients.forms.visits import ExtraVisitForm, LeavingForm, MissedForm
from patients.models import Patient
from patients.views.lookup import form_page, patient_for, patient_page, visit_for
from studies.access import Ability


def visit(request: HttpRequest, pk: int) -> HttpResponse:
    """Show the ways to complete a visit, and the form that records it as missed."""
    visit = visit_for(request, pk, Ability.RUN_VISITS)
    form = MissedForm(request.POST or None, initial={"because": visit.missed_because})
    if visit.is_needed() and not visit.done:  # otherwise it takes no reason at all
        form.warn_if_changed(
            (visit.opens, visit.closes),
            "This visit has moved since you opened this page. If you record it as missed, it "
            f"will not be asked in its new window ({window_in_words(visit)}).",
        )
    is_undone = "undo" in request.POST
    if form.is_valid() or is_undone:
        with refusals_shown_on(form):
            given = {"because": "", "note": ""} if is_undone else form.cleaned_data
            attendance.record_missed(visit=visit, **given, by=staff(request))
            messages.success(request, f"The record of {visit} is saved.")
            back = ("today",) if "today" in request.GET else ("patient", visit.patient_id)
            return redirect(*back)
    return patient_page(request, visit.patient, "patients/visit.html", visit=visit, form=form)


def add_visit(request: HttpRequest, pk: int) -> HttpResponse:
    patient = patient_for(request, pk, Ability.RUN_VISITS)
    form = ExtraVisitForm(request.POST or None, patient=patient)
    if form.is_valid():
        with refusals_shown_on(form):
            attendance.add_visit(patient=patient, **form.cleaned_data, by=staff(request))
            messages.success(request, "The visit is added.")
            return redirect("patient", pk)
    about = _(
        "Its answers are scored and can raise alerts. They belong to no timepoint of the study."
    )
    title = _("Add an unscheduled visit")
    return form_page(request, patient, form, title, about=about, button=_("Add the visit"))


def leaving(request: HttpRequest, pk: int) -> HttpResponse:
    patient = patient_for(request, pk, Ability.RUN_VISITS)
    form = LeavingForm(request.POST or None, today=patient.site.day(), patient=patient)
    recorded = _leaving_on_record(patient)
    form.warn_if_changed(recorded, f"This has changed since you opened this page. {recorded}")
    if form.is_valid():
        with refusals_shown_on(form):
            attendance.record_leaving(patient=patient, **form.cleaned_data, by=staff(request))
            messages.success(request, f"Nothing more will be asked of {patient}, or sent to them.")
            return redirect("patient", pk)
    about = "Later visits are cancelled and reminders stop. The answers given so far stay."
    if patient.has_left and not form.confirmation.warnings:
        about += f" {recorded}"
    title = _("Record withdrawal or death")
    return form_page(request, patient, form, title, about=about, button=_("Save"))


def _leaving_on_record(patient: Patient) -> str:
    if not patient.has_left:
        return f"{patient} is in the study."
    record = patient.leaving_in_words
    if patient.left_on and patient.death_day is None:
        record = f"{patient.get_left_because_display()}, {written(patient.left_on)}"
    return _("The record now says: {record}. What you record here replaces that.").format(
        record=record
    )


def reinstate(request: HttpRequest, pk: int) -> HttpResponse:
    patient = patient_for(request, pk, Ability.RUN_VISITS)
    form = ReasonForm(request.POST or None)
    if form.is_valid():
        with refusals_shown_on(form):
            attendance.reinstate(patient=patient, **form.cleaned_data, by=staff(request))
            messages.success(request, f"{patient} is back in the study.")
            return redirect("patient", pk)
    title, about = _("Return to the study"), _("Their visits and reminders resume.")
    return form_page(request, patient, form, title, about=about, button=title)
