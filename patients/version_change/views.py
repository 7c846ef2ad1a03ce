from collections.abc import Iterator

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect

from accounts.forms import refusals_shown_on
from accounts.sessions import staff
from candor_base.confirmations import Confirmation, ConfirmationForm
from patients.version_change.applying import Move, move
from questionnaires import differences
from questionnaires.editor.views.contents import version_or_404
from studies import access, placeholders
from studies.pages import study_page


class MoveForm(ConfirmationForm):
    seen = forms.IntegerField(widget=forms.HiddenInput)
    reason = forms.CharField(max_length=500, help_text="Kept in the audit trail.")


def move_version(request: HttpRequest, code: str, instrument: str, number: int) -> HttpResponse:
    user = staff(request)
    study = access.study_for(user, code, access.Ability.MANAGE)
    if instrument not in study.version_of:
        raise Http404
    step = Move(study, version_or_404(instrument, number))
    form = MoveForm(request.POST or None)
    form.confirmation = Confirmation(_drifting_alerts(step), request.POST)
    placeholders.add_checkbox(form, step.to_acknowledge())
    if form.is_valid():
        with refusals_shown_on(form):
            done = move(study=study, version=step.new, **form.cleaned_data, by=user)
            rescoring = " Workers are rescoring its responses." if done.rescored else ""
            messages.success(request, f"The study now uses {step.new}.{rescoring}")
            return redirect("protocol", study.code)
    found = differences.between(step.old.instrument, step.new.instrument)
    context = {"move": step, "old": step.old, "form": form, "differences": found}
    return study_page(request, study, "questionnaires/move.html", **context)


def _drifting_alerts(step: Move) -> Iterator[str]:
    old, new = step.old.instrument, step.new.instrument
    for rule in step.study.protocol.alerts:
        if rule.instrument == new.code and (drift := rule.drift(old, new)):
            yield f"{drift} If that is wrong, amend the protocol straight after the move."
