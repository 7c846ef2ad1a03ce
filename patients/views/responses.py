"""The pages of one response: its answers, scores and history, editing it and voiding it."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from accounts.forms import ReasonForm, refusals_shown_on
from accounts.models import AuditEntry
from accounts.sessions import staff
from candor_base.text.multilingual import say
from patients import responses
from patients.answer_words import answer_in_words
from patients.forms.answers import CorrectionForm
from patients.models import Response
from patients.scores import by_scale
from patients.views.entry import reenter_voided
from patients.views.lookup import patient_page, response_for
from studies.access import Ability


def response(request: HttpRequest, pk: int) -> HttpResponse:
    response = response_for(request, pk)
    patient = response.visit.patient
    return patient_page(
        request,
        patient,
        "patients/response.html",
        response=response,
        scores=by_scale(response.scoring_version.instrument, response.scores),
        earlier=[
            (each, by_scale(each.scored_with.instrument, each.scores))
            for each in response.earlier_scores.select_related("scored_with")
        ],
        answers=answer_rows(response),
        history=AuditEntry.objects.filter(patient_id=patient.pk, subject=f"response {pk}"),
    )


def correct(request: HttpRequest, pk: int) -> HttpResponse:
    response = response_for(request, pk, Ability.RUN_VISITS)
    form = CorrectionForm(request.POST or None, response=response)
    if form.is_valid():
        if response.status == Response.Status.VOID:
            return reenter_voided(request, response, form.changes())
        with refusals_shown_on(form):
            changes, reason = form.changes(), form.cleaned_data["reason"]
            responses.correct(response=response, changes=changes, reason=reason, by=staff(request))
            message = _("The changes are saved. Scores and results will be updated.")
            messages.success(request, message)
            return redirect("response", pk)
    patient = response.visit.patient
    return patient_page(request, patient, "patients/correct.html", response=response, form=form)


def void(request: HttpRequest, pk: int) -> HttpResponse:
    response = response_for(request, pk, Ability.RUN_VISITS)
    form = ReasonForm(request.POST or None)
    if form.is_valid():
        with refusals_shown_on(form):
            responses.void(response=response, **form.cleaned_data, by=staff(request))
            messages.success(request, "The response is voided. It stays on record.")
            return redirect("response", pk)
    patient = response.visit.patient
    return patient_page(request, patient, "patients/void.html", response=response, form=form)


def answer_rows(response: Response) -> list[dict[str, object]]:
    shown = {item.code for item in response.shown}
    rows: list[dict[str, object]] = []
    for item in response.instrument.items:
        code = response.answers.get(item.code) if item.code in shown else None
        if code is not None:
            words = answer_in_words(response.instrument, item.code, code)
        elif item.code not in shown:
            words = "Not shown"
        else:
            words = "Skipped" if item.code in response.answers else "Not reached"
        is_gap = code is None and item.code in shown
        asked = {"number": response.instrument.number(item.code), "text": say(item.text)}
        rows.append({"item": item, **asked, "words": words, "is_gap": is_gap})
    return rows
