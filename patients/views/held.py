"""Reviewing answers that were held."""

from datetime import UTC, datetime
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from accounts.forms import ReasonForm, refusals_shown_on
from accounts.sessions import staff
from candor_base.confirmations import fingerprint
from candor_base.refusal import Refusal
from patients.answer_words import answer_in_words
from patients.models import HeldAnswers, Patient
from patients.tablet import held, holding
from patients.tablet.answer_order import Origin
from patients.views.lookup import patient_page, response_for
from patients.views.view_log import mark_as_viewed
from studies.access import Ability


def review_held(request: HttpRequest, pk: int) -> HttpResponse:
    waiting = get_object_or_404(HeldAnswers, pk=pk)
    response = waiting.response = response_for(request, waiting.response_id, Ability.RUN_VISITS)
    following = _next_patient(request, waiting)
    form = ReasonForm(request.POST or None)
    if form.is_valid():
        with refusals_shown_on(form):
            return _decide(request, waiting, following, form.cleaned_data["reason"])
        waiting.refresh_from_db()
    if following and not waiting.outcome:  # the page names them too
        mark_as_viewed(request, following)
    is_from_form = waiting.because == holding.taken_off_reason(waiting.sitting, from_form=True)
    return patient_page(
        request,
        response.visit.patient,
        "patients/held.html",
        response=response,
        form=form,
        held=waiting,
        rows=_rows(waiting),
        has_times=bool(waiting.origins) and not is_from_form,
        seen=fingerprint(held.as_shown(waiting)),
        next_patient=following,
        cannot_give=_why_not_given(waiting) if following else "",
    )


def _decide(
    request: HttpRequest, waiting: HeldAnswers, following: Patient | None, reason: str
) -> HttpResponse:
    decision: dict[str, Any] = {"held": waiting, "reason": reason, "by": staff(request)}
    decision["seen"] = request.POST.get("seen")
    response, outcome = waiting.response, ""
    if "give" in request.POST:
        if following is None:
            raise Refusal(_("These answers cannot be moved to any of your patients."))
        response = held.give_to_next(**decision)
    elif "accept" in request.POST:
        held.accept(**decision)
    else:
        held.set_aside(**decision)
    if response.is_unfinished and "set-aside" not in request.POST:
        patient = response.visit.patient
        outcome = f" {patient} has not finished this questionnaire: {response.progress}."
    messages.success(request, f"Your decision is saved.{outcome}")
    return redirect("response", response.pk)


def _next_patient(request: HttpRequest, waiting: HeldAnswers) -> Patient | None:
    """Return the next patient on the tablet, unless they are in a study closed to this user."""
    if waiting.next_sitting is None:
        return None
    theirs = Patient.objects.open_to(staff(request), Ability.RUN_VISITS)
    return theirs.filter(pk=waiting.next_sitting.patient_id).first()


def _why_not_given(waiting: HeldAnswers) -> str:
    try:
        held.response_of_next(waiting)
    except Refusal as refusal:
        return str(refusal)
    return ""


def _rows(waiting: HeldAnswers) -> list[dict[str, object]]:
    response, instrument = waiting.response, waiting.response.instrument
    place = {code: number for number, code in enumerate(instrument.item)}
    newer = set() if waiting.outcome else held.answered_again(waiting, response)
    rows: list[dict[str, object]] = []
    for code in sorted(waiting.answers, key=lambda code: place.get(code, -1)):
        origin = Origin.stored(code, waiting.origins)
        rows.append(
            {
                "question": instrument.caption(code),
                "stored": answer_in_words(instrument, code, response.answers.get(code)),
                "stored_is_newer": code in newer,
                "held": answer_in_words(instrument, code, waiting.answers[code]),
                "tapped_at": origin and origin.time and datetime.fromtimestamp(origin.time, UTC),
            }
        )
    return rows
