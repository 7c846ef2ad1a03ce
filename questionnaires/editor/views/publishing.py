"""Comparing a draft with the version before it, and publishing it."""

from collections.abc import Iterator

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts.forms import refusals_shown_on
from accounts.sessions import staff
from candor_base.confirmations import Confirmation, ConfirmationForm
from candor_base.text.multilingual import translations
from candor_base.text.prose import counted
from questionnaires import differences, versions
from questionnaires.definition import Instrument
from questionnaires.editor import drafts
from questionnaires.editor.content import dependents
from questionnaires.editor.content.translations import warnings as of_translations
from questionnaires.editor.views.contents import contents
from questionnaires.editor.views.editing import closed, show_first_fault
from questionnaires.models import Draft, InstrumentVersion, Rater
from questionnaires.panel import results


class PublishForm(ConfirmationForm):
    note = forms.CharField(
        label="What is new in this version",
        help_text="Shown in the list of versions.",
        max_length=500,
        required=False,
    )


def review(request: HttpRequest, pk: int) -> HttpResponse:
    user, draft = staff(request), get_object_or_404(Draft, pk=pk)
    if draft.closed_at:
        return closed(request, draft)
    warnings = [drafts.takeover_warning(draft), *dependents.to_check(draft.content).values()]
    form = PublishForm(request.POST or None)
    form.confirmation = Confirmation(filter(None, warnings), request.POST)
    if form.is_valid():
        with refusals_shown_on(form):
            reviewed, note = request.POST.get("reviewed", ""), form.cleaned_data["note"]
            version = drafts.publish(draft=draft, reviewed=reviewed, note=note, by=user)
            messages.success(request, f"Version {version.number} is published.")
            return redirect("instrument", version.code)
    instrument, _ = drafts.validate(draft.content)
    if instrument is None:
        return show_first_fault(request, draft)
    history = versions.history(instrument.code)
    context = {
        "stored": draft,
        "form": form,
        "reviewed": drafts.stamp(draft, instrument),
        "warnings": list(_warnings(draft, instrument, history)),
        **contents(instrument, request.GET.get("language")),
    }
    if history:
        old = history[-1]
        context |= {"old": old, "differences": differences.between(old.instrument, instrument)}
    return render(request, "questionnaires/review.html", context)


def _warnings(
    draft: Draft, instrument: Instrument, history: list[InstrumentVersion]
) -> Iterator[str]:
    highest = max((version.number for version in history), default=0)
    if highest > (draft.began_from or 0) and not drafts.takeover_warning(draft):
        yield (
            f"This draft was not made from version {highest} of {instrument.code}, and would "
            "follow it. Check that nothing below undoes a colleague’s work."
        )
    yield from of_translations(draft.content).values()
    for item in results.summary(draft).items:
        if item.unmet:
            yield f"After the panel, it was decided to {item.decision} {item.code}: {item.unmet}."
        elif item.outdated and not item.is_removed:
            yield f"{counted(item.outdated, 'rater')} rated only an earlier wording of {item.code}."
    if Rater.objects.filter(panel__draft=draft).exists():
        yield "Publishing closes the panel: its links stop working, and its ratings are final."
    stand_ins = [each.instrument for each in history if each.instrument.wording == "stand-in"]
    prompts = {words for old in stand_ins for i in old.items for words in translations(i.text)}
    same = [item.code for item in instrument.items if prompts & set(translations(item.text))]
    if same and instrument.wording == "published":
        yield (
            f"The wording is marked as published, but placeholder text remains in "
            f"{counted(len(same), 'item')}: {', '.join(same)}."
        )
