"""Drafting an amendment in the protocol editor, and reviewing it."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from accounts.forms import ReasonForm, refusals_shown_on
from accounts.sessions import staff
from patients.amendment.applying import amend, problems
from patients.amendment.impact import Impact
from studies import access, placeholders
from studies.access import Ability
from studies.catalogue import Catalogue
from studies.editor.checking import check
from studies.editor.draft import Draft
from studies.editor.handler import RequestHandler
from studies.outline import Outline, differences
from studies.pages import study_page


class AmendmentForm(ReasonForm):
    reason = forms.CharField(
        max_length=500, help_text="Kept with the protocol and in the audit trail."
    )


def edit(request: HttpRequest, code: str) -> HttpResponse:
    user = staff(request)
    study = access.study_for(user, code, Ability.MANAGE)
    draft = Draft.of(request, study.code) or Draft(
        study.protocol_with_sites().to_data(),
        study=study.code,
        edition=study.edition(),
        is_checked=True,
    )
    return RequestHandler(
        request,
        draft,
        Catalogue(study.versions.all()),
        rules=lambda protocol: problems(study, protocol, user),
        finish=lambda protocol: redirect("review-amendment", study.code),
        leave_to=reverse("protocol", args=[study.code]),
    ).respond(study=study, is_stale=draft.edition != study.edition())


def review(request: HttpRequest, code: str) -> HttpResponse:
    user = staff(request)
    study = access.study_for(user, code, Ability.MANAGE)
    if (draft := Draft.of(request, study.code)) is None:
        return redirect("amend", study.code)
    protocol, found = check(draft, lambda protocol: problems(study, protocol, user))
    if protocol is None or found or draft.edition != study.edition():
        draft.keep(request)
        return redirect("amend", study.code)
    catalogue, before = Catalogue(study.versions.all()), study.protocol_with_sites()
    added = (catalogue[code] for code in protocol.instruments if code not in before.instruments)
    form = AmendmentForm(request.POST or None)
    placeholders.add_checkbox(form, placeholders.with_placeholder_text(added))
    if form.is_valid():
        with refusals_shown_on(form):
            amend(
                study=study,
                protocol=protocol,
                edition=draft.edition,
                reviewed=request.POST.get("reviewed", ""),
                **form.cleaned_data,
                by=user,
            )
            draft.discard(request)
            messages.success(request, "The protocol is amended.")
            return redirect("protocol", study.code)
    return study_page(
        request,
        study,
        "studies/amendment.html",
        form=form,
        draft=draft,
        is_changed=before.to_data() != protocol.to_data(),
        differences=list(differences(Outline(before, catalogue), Outline(protocol, catalogue))),
        impact=Impact(study, protocol),
        # Knowing who has a timepoint of one arm reveals their arm, so this needs SEE_ARMS.
        visible=set(access.sites_for(user, Ability.SEE_ARMS, study)),
    )
