"""Acknowledging placeholder text, as a study is created or later."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.sessions import staff
from questionnaires.definition import Instrument
from studies import access, placeholders


def acknowledge(request: HttpRequest, code: str) -> HttpResponse:
    study = access.study_for(staff(request), code, access.Ability.MANAGE)
    waiting = study.unacknowledged
    form = form_for(request, [version.instrument for version in waiting])
    if waiting and not form.is_valid():
        return page(request, form, [version.instrument for version in waiting], study=study)
    placeholders.acknowledge(study=study, versions=waiting, by=staff(request))
    messages.success(request, "The placeholder text is acknowledged.")
    return redirect("study", study.code)


def form_for(request: HttpRequest, instruments: list[Instrument]) -> forms.Form:
    form = forms.Form(request.POST if "acknowledge" in request.POST else None)
    placeholders.add_checkbox(form, instruments)
    return form


def page(
    request: HttpRequest, form: forms.Form, instruments: list[Instrument], **context: object
) -> HttpResponse:
    context |= {"form": form, "instruments": instruments}
    return render(request, "questionnaires/stand_ins.html", context)
