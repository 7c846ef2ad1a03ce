"""The pages on which staff print a questionnaire, enter it from paper, or read it out."""

import json
from dataclasses import asdict
from typing import Any

from django.contrib import messages
from django.core import signing
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from accounts.forms import refusals_as_messages, refusals_shown_on
from accounts.sessions import staff
from candor_base.text.languages import direction
from candor_base.text.multilingual import say
from patients import entry
from patients.entry_conflicts import FormEntry, save
from patients.forms.answers import EntryForm
from patients.models import Patient, Response, Visit
from patients.tablet.phrasebook import phrasebook
from patients.views.lookup import patient_for, patient_page, response_for, visit_for
from questionnaires.definition import Answers, Instrument
from questionnaires.models import InstrumentVersion
from questionnaires.numbering import option_keys
from questionnaires.parts import Item
from studies import placeholders
from studies.access import Ability

MODES = (Response.Mode.PAPER, Response.Mode.INTERVIEW)


def enter_form(request: HttpRequest, pk: int, code: str, mode: str) -> HttpResponse:
    if mode not in MODES:
        raise Http404
    form_entry = _as_opened(request, pk, code) or _current_entry(request, pk, code)
    patient, instrument, begun = form_entry.patient, form_entry.version.instrument, form_entry.begun
    if not request.POST and not _may_be_shown(request, patient, [code]):
        return redirect("visit", pk)
    is_from_paper = _is_from_paper(instrument, mode)
    form = EntryForm(
        request.POST or None,
        instrument=instrument,
        begun=begun.answers if begun and not is_from_paper else {},
        language=_language(request, patient, instrument),
        day=None if is_from_paper else patient.site.day(),  # paper needs its real date
        form_entry=form_entry,
    )
    if form.is_valid():
        with refusals_shown_on(form):
            names = ("place", "day", "language", "had_help")
            about = {name: form.cleaned_data[name] for name in names}
            response = save(
                form_entry=form_entry, answers=form.answers(), mode=mode, **about, by=staff(request)
            )
            visit = response.visit
            saved = instrument.name if visit.pk == pk else response
            messages.success(request, f"{saved} is saved, with {response.progress}.")
            is_more = any(made is None for _, made in visit.forms)
            return redirect("visit", visit.pk) if is_more else redirect("patient", patient.pk)
    return _entry_page(request, form_entry, form, mode)


def reenter_voided(request: HttpRequest, voided: Response, changes: Answers) -> HttpResponse:
    """Offer to save an edit as a new response, because the edited one was voided meanwhile."""
    visit, instrument = voided.visit, voided.instrument
    form_entry = FormEntry(visit.patient, voided.version, visit.pk, visit.title)
    form = EntryForm(
        None,
        instrument=instrument,
        begun=voided.answers | changes,
        language=voided.language or _language(request, visit.patient, instrument),
        day=visit.patient.site.day(voided.answered_at) if voided.answered_at else None,
        form_entry=form_entry,
    )
    form.initial["had_help"] = voided.had_help
    mode = voided.mode if voided.mode in MODES else Response.Mode.PAPER
    return _entry_page(request, form_entry, form, mode, voided=voided)


def _as_opened(request: HttpRequest, pk: int, code: str) -> FormEntry | None:
    """Return the entry for which the posted page was opened, even if its visit is now gone."""
    try:
        patient, version, title = _signer(pk, code).unsign_object(request.POST.get("opened", ""))
    except signing.BadSignature:
        return None
    patient = patient_for(request, patient, Ability.RUN_VISITS)
    return FormEntry(patient, InstrumentVersion.objects.get(pk=version), pk, title)


def _current_entry(request: HttpRequest, pk: int, code: str) -> FormEntry:
    visit = visit_for(request, pk, Ability.RUN_VISITS)
    if code not in visit.instruments:
        raise Http404
    return FormEntry(visit.patient, _version(visit, code), pk, visit.title)


def _signer(pk: int, code: str) -> signing.Signer:
    return signing.Signer(salt=f"keying {code} at visit {pk}")


def _entry_page(
    request: HttpRequest, form_entry: FormEntry, form: EntryForm, mode: str, **context: object
) -> HttpResponse:
    version, begun = form_entry.version, form_entry.begun
    opened = [form_entry.patient.pk, version.pk, form_entry.visit_title]
    return patient_page(
        request,
        form_entry.patient,
        "patients/entry.html",
        **_sheet(version.instrument, form.initial["language"], form),
        form_entry=form_entry,
        opened=_signer(form_entry.visit_id, version.code).sign_object(opened),
        mode=mode,
        form=form,
        is_from_paper=_is_from_paper(version.instrument, mode),
        begun=begun if begun and begun.answers and not form_entry.obstacle else None,
        **context,
    )


def _is_from_paper(instrument: Instrument, mode: str) -> bool:
    return mode == Response.Mode.PAPER and instrument.filled_by == "patient"


def paper(request: HttpRequest, pk: int) -> HttpResponse:
    """Show a visit's forms for printing, with the participant ID and no name."""
    visit = visit_for(request, pk, Ability.RUN_VISITS)
    if not _may_be_shown(request, visit.patient, visit.instruments):
        return redirect("visit", pk)
    sheets = []
    for asked, _ in visit.forms:
        instrument = _version(visit, asked.code).instrument
        language = _language(request, visit.patient, instrument)
        sheets.append({**_sheet(instrument, language), "book": phrasebook(language)})
    return render(request, "patients/paper.html", {"visit": visit, "sheets": sheets})


@require_POST
def note_help(request: HttpRequest, pk: int) -> HttpResponse:
    response = response_for(request, pk, Ability.RUN_VISITS)
    entry.note_help(response=response, had_help="had_help" in request.POST, by=staff(request))
    return redirect("response", pk)


def _may_be_shown(request: HttpRequest, patient: Patient, codes: list[str]) -> bool:
    """Return False, with a message, if a form has placeholder text that is not acknowledged."""
    with refusals_as_messages(request):
        placeholders.require_acknowledged(patient.study, codes)
        return True
    return False


def _version(visit: Visit, code: str) -> InstrumentVersion:
    begun = visit.responses.standing().filter(instrument_code=code).first()
    return begun.version if begun else visit.patient.study.version_of[code]


def _language(request: HttpRequest, patient: Patient, instrument: Instrument) -> str:
    offered = instrument.offered_languages
    own = patient.language if instrument.filled_by == "patient" else None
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
    kind = instrument.kind(item.code)
    codes = [str(option.value) for option in kind.options]
    labels = [say(option.label, language) for option in kind.options]
    field = form[f"item-{item.code}"] if form else None
    return {
        "item": item,
        "number": instrument.number(item.code),
        "kind": kind,
        "text": say(item.text, language),
        "recall": say(item.recall or instrument.recall, language),
        "options": list(zip(codes, option_keys(kind), labels, strict=True)),
        "ends": kind.slider and [say(end, language) for end in (kind.slider.low, kind.slider.high)],
        "unit": kind.number and say(kind.number.unit, language),
        "condition": json.dumps(asdict(item.condition)) if item.condition else "",
        "field": field,
        "value": "" if field is None or field.value() is None else str(field.value()),
    }
