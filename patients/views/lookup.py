"""Looking up a patient's records for a user. A record that they may not see gives a 404."""

from django.core.exceptions import PermissionDenied
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from accounts.sessions import staff
from patients.models import Patient, Response, Visit
from patients.views.view_log import mark_as_viewed
from studies.access import Ability, abilities


def patient_for(request: HttpRequest, pk: int, ability: Ability | None = None) -> Patient:
    visible = Patient.objects.open_to(staff(request)).select_related("study", "site")
    patient = get_object_or_404(visible, pk=pk)
    if ability and ability not in abilities(staff(request), patient.study, patient.site):
        raise PermissionDenied
    mark_as_viewed(request, patient)
    return patient


def response_for(request: HttpRequest, pk: int, ability: Ability | None = None) -> Response:
    response = get_object_or_404(Response.objects.select_related("visit", "version"), pk=pk)
    response.visit.patient = patient_for(request, response.visit.patient_id, ability)
    return response


def patient_page(
    request: HttpRequest, patient: Patient, template: str, **context: object
) -> HttpResponse:
    """Render a page about a patient. `can` holds the user's abilities at the patient's site."""
    mark_as_viewed(request, patient)
    can = abilities(staff(request), patient.study, patient.site)
    return render(
        request, template, {"patient": patient, "study": patient.study, "can": can, **context}
    )


def visit_for(request: HttpRequest, pk: int, ability: Ability | None = None) -> Visit:
    visit = get_object_or_404(Visit, pk=pk)
    visit.patient = patient_for(request, visit.patient_id, ability)
    return visit


def form_page(
    request: HttpRequest, patient: Patient, form: BaseForm, title: str, **context: object
) -> HttpResponse:
    """Render a page with one short form about a patient. It takes `about` and `button`."""
    return patient_page(request, patient, "patients/ask.html", form=form, title=title, **context)
