"""The investigator's page of a panel: who is on it, what they said, and what was decided."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from accounts.forms import refusals_as_messages, refusals_shown_on
from candor_base.refusal import Refusal
from patients.panel import inviting
from patients.panel.forms import USUAL_DAYS, CriteriaForm, DecisionForm, InviteForm
from patients.views.hand_out import public_link
from questionnaires.editor.content.texts import languages
from questionnaires.models import Draft
from questionnaires.panel import indices, ratings, results
from questionnaires.panel import raters as panel_raters
from questionnaires.panel.models import Decision, Rater
from studies.authors import author


def panel(request: HttpRequest, pk: int) -> HttpResponse:
    author(request)
    draft = get_object_or_404(Draft, pk=pk)
    actions = {"invite": _invite, "criteria": _set_criteria, "decide": _decide}
    action = request.POST.get("do", "")
    with refusals_as_messages(request):
        if action in actions:
            return actions[action](request, draft)
        if action:
            return _change_rater(request, draft, action)
    return _page(request, draft)


def _invite(request: HttpRequest, draft: Draft) -> HttpResponse:
    form = InviteForm(request.POST, languages=languages(draft.content))
    if form.is_valid():
        with refusals_shown_on(form):
            rater, token = inviting.invite(draft=draft, **form.cleaned_data, by=author(request))
            # The link is in the reply itself, as a message would keep its secret in the session.
            link = public_link(request, "rate", token)
            is_mailed = bool(form.cleaned_data.get("email"))
            return _page(request, draft, invited=rater, link=link, is_mailed=is_mailed)
    return _page(request, draft, invitation=form)


def _set_criteria(request: HttpRequest, draft: Draft) -> HttpResponse:
    form = CriteriaForm(request.POST)
    if form.is_valid():
        with refusals_shown_on(form):
            lines = form.cleaned_data["criteria"].splitlines()
            panel_raters.set_criteria(draft=draft, criteria=lines, by=author(request))
            messages.success(request, "The criteria are saved.")
            return redirect("panel", draft.pk)
    return _page(request, draft, criteria=form)


def _decide(request: HttpRequest, draft: Draft) -> HttpResponse:
    form = DecisionForm(request.POST)
    if not form.is_valid():
        raise Refusal("Choose to keep, reword or drop it, with a reason of up to 500 characters.")
    ratings.decide(draft=draft, **form.cleaned_data, by=author(request))
    return redirect(reverse("panel", args=[draft.pk], fragment=f"item-{form.cleaned_data['item']}"))


def _change_rater(request: HttpRequest, draft: Draft, action: str) -> HttpResponse:
    verb, _, number = action.partition(":")
    pk = int(number) if number.isdecimal() and len(number) < 10 else 0
    rater, by = get_object_or_404(Rater, panel__draft=draft, pk=pk), author(request)
    if verb == "renew":
        token = panel_raters.renew(rater=rater, days=USUAL_DAYS, by=by)
        return _page(request, draft, invited=rater, link=public_link(request, "rate", token))
    if verb == "revoke":
        panel_raters.revoke(rater=rater, by=by)
    elif verb in ("set-aside", "count"):
        panel_raters.set_aside(rater=rater, is_set_aside=verb == "set-aside", by=by)
    return redirect(reverse("panel", args=[draft.pk], fragment="raters"))


def _page(request: HttpRequest, draft: Draft, **shown: Any) -> HttpResponse:
    summary = results.summary(draft)
    raters = Rater.objects.filter(panel__draft=draft).prefetch_related("ratings", "panel__draft")
    progress = {rater: list(results.progress(rater).values()) for rater in raters}
    context = {
        "stored": draft,
        "summary": summary,
        "rows": [(i, [i.tallies.get(c) for c in summary.columns]) for i in summary.items],
        "scales": [summary.scale(criterion) for criterion in summary.columns],
        "raters": [(rater, sum(done), len(done)) for rater, done in progress.items()],
        "choices": Decision.Choice.choices,
        "good": indices.GOOD,
        "invitation": InviteForm(languages=languages(draft.content)),
        "criteria": CriteriaForm(initial={"criteria": "\n".join(summary.criteria)}),
    }
    return render(request, "panel/panel.html", context | shown)
