"""A questionnaire in staff's hands: printed, keyed in from paper, or read out."""

import json
from dataclasses import asdict
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from accounts.forms import refusals_shown_on
from accounts.sessions import staff
from patients import entry
from patients.forms.answers import EntryForm
from patients.models import Response, Visit
from patients.tablet.phrasebook import phrasebook
from patients.views.lookup import patient_page, response_for, visit_for
from questionnaires.definition import Instrument, Item
from questionnaires.languages import direction
from questionnaires.text import say
from spreadsheets.faults import Refusal
from studies import stand_ins
from studies.access import Ability

MODES = (Response.Mode.PAPER, Response.Mode.INTERVIEW)


def key_in(request: HttpRequest, pk: int, code: str, mode: str) -> HttpResponse:
    visit = visit_for(request, pk, Ability.RUN_VISITS)
    if code not in visit.instruments or mode not in MODES:
        raise Http404
    if held_back := _held_back(request, visit, [code]):
        return held_back
    patient, (instrument, begun) = visit.patient, _asked(visit, code)
    language = _language(request, visit, instrument)
    is_from_paper = mode == Response.Mode.PAPER and instrument.filled_by == "patient"
    form = EntryForm(
        request.POST or None,
        instrument=instrument,
        begun=begun.answers if begun and not is_from_paper else {},
        language=language,
        day=None if is_from_paper else patient.site.day(),  # paper needs its real date
    )
    if form.is_valid():
        with refusals_shown_on(form):
            about = {name: form.cleaned_data[name] for name in ("day", "language", "had_help")}
            response = entry.enter(
                visit=visit,
                code=code,
                answers=form.answers(),
                mode=mode,
                **about,
                by=staff(request),
            )
            messages.success(request, f"{instrument.name} is saved, with {response.progress}.")
            is_more = any(made is None for _, made in visit.forms)
            return redirect("visit", pk) if is_more else redirect("patient", patient.pk)
    return patient_page(
        request,
        patient,
        "patients/entry.html",
        **_sheet(instrument, language, form),
        visit=visit,
        form=form,
        is_from_paper=is_from_paper,
        begun=begun if begun and begun.answers else None,
    )


def paper(request: HttpRequest, pk: int) -> HttpResponse:
    """The visit's forms, to print. They bear the study ID and no name."""
    visit = visit_for(request, pk, Ability.RUN_VISITS)
    if held_back := _held_back(request, visit, visit.instruments):
        return held_back
    sheets = []
    for asked, _ in visit.forms:
        instrument, _ = _asked(visit, asked.code)
        language = _language(request, visit, instrument)
        sheets.append({**_sheet(instrument, language), "book": phrasebook(language)})
    return render(request, "patients/paper.html", {"visit": visit, "sheets": sheets})


@require_POST
def note_help(request: HttpRequest, pk: int) -> HttpResponse:
    response = response_for(request, pk, Ability.RUN_VISITS)
    entry.note_help(response=response, had_help="had_help" in request.POST, by=staff(request))
    return redirect("response", pk)


def _held_back(request: HttpRequest, visit: Visit, codes: list[str]) -> HttpResponse | None:
    try:
        stand_ins.require(visit.patient.study, codes)
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect("visit", visit.pk)
    return None


def _asked(visit: Visit, code: str) -> tuple[Instrument, Response | None]:
    begun = visit.responses.standing().filter(instrument_code=code).first()
    version = begun.version if begun else visit.patient.study.version_of[code]
    return version.instrument, begun


def _language(request: HttpRequest, visit: Visit, instrument: Instrument) -> str:
    offered = instrument.offered_languages
    own = visit.patient.language if instrument.filled_by == "patient" else None
    wanted = (request.GET.get("language"), own, "en", offered[0])
    return next(tag for tag in wanted if tag in offered)


def _sheet(instrument: Instrument, language: str, form: EntryForm | None = None) -> dict[str, Any]:
    return {
        "instrument": instrument,
        "language": language,
        "direction": direction(language),
        "heading": say(instrument.title, language),
        "instructions": say(instrument.instructions, language),
        "rows": [_row(instrument, item, language, form) for item in instrument.items],
    }


def _row(
    instrument: Instrument, item: Item, language: str, form: EntryForm | None
) -> dict[str, Any]:
    """An option's key is its code where that is one keystroke, and else its place in the list."""
    kind = instrument.kind(item.code)
    codes = [str(option.value) for option in kind.options]
    keys = (
        codes if all(len(code) == 1 for code in codes) else [*"123456789abcdefghijklmnopqrstuvwxyz"]
    )
    labels = [say(option.label, language) for option in kind.options]
    field = form[f"item-{item.code}"] if form else None
    return {
        "item": item,
        "number": instrument.number(item.code),
        "kind": kind,
        "text": say(item.text, language),
        "recall": say(item.recall or instrument.recall, language),
        "options": list(zip(codes, [*keys, *[""] * len(codes)], labels, strict=False)),
        "ends": kind.slider and [say(end, language) for end in (kind.slider.low, kind.slider.high)],
        "unit": kind.number and say(kind.number.unit, language),
        "condition": json.dumps(asdict(item.condition)) if item.condition else "",
        "field": field,
        "value": "" if field is None or field.value() is None else str(field.value()),
    }
