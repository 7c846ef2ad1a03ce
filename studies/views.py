from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from accounts.forms import refusals_shown_on
from accounts.sessions import staff
from studies import access, members
from studies.access import Ability
from studies.forms import MemberForm
from studies.outline import Outline
from studies.pages import as_file, study_page


def study_list(request: HttpRequest) -> HttpResponse:
    user = staff(request)
    held = list(user.memberships.all())
    rows = [
        (study, sorted({m.get_role_display() for m in held if m.study_id == study.pk}))
        for study in access.studies_of(user).prefetch_related("sites", "versions")
    ]
    return render(request, "studies/list.html", {"rows": rows})


def protocol_page(request: HttpRequest, code: str) -> HttpResponse:
    study = access.study_for(staff(request), code)
    instruments = {code: version.instrument for code, version in study.version_of.items()}
    outline = Outline(study.protocol_with_sites(), instruments)
    return study_page(request, study, "studies/protocol.html", outline=outline)


def protocol_file(request: HttpRequest, code: str) -> HttpResponse:
    return as_file(access.study_for(staff(request), code).protocol_with_sites())


def member_list(request: HttpRequest, code: str) -> HttpResponse:
    study = access.study_for(staff(request), code, Ability.MANAGE)
    form = MemberForm(request.POST or None, study=study)
    link = None
    if form.is_valid():
        with refusals_shown_on(form):
            token = members.add_member(study=study, **form.cleaned_data, by=staff(request))
            if token is None:
                messages.success(request, f"{form.cleaned_data['email']} has the role now.")
                return redirect("members", study.code)
            link = request.build_absolute_uri(reverse("join", args=[token]))
            form = MemberForm(None, study=study)
    held = study.memberships.select_related("user", "site").order_by("user__email", "role")
    return study_page(request, study, "studies/members.html", form=form, held=held, link=link)


@require_POST
def remove_member(request: HttpRequest, code: str, pk: int) -> HttpResponse:
    study = access.study_for(staff(request), code, Ability.MANAGE)
    membership = get_object_or_404(study.memberships, pk=pk)
    members.remove_member(membership=membership, by=staff(request))
    messages.success(request, f"{membership.user} is no longer a {membership.role} here.")
    still_manages = Ability.MANAGE in access.abilities(staff(request), study)
    return redirect("members", study.code) if still_manages else redirect("studies")


@require_POST
def allow_export(request: HttpRequest, code: str, pk: int) -> HttpResponse:
    study = access.study_for(staff(request), code, Ability.MANAGE)
    membership = get_object_or_404(study.memberships, pk=pk)
    may_export = "allow" in request.POST
    members.allow_export(membership=membership, may_export=may_export, by=staff(request))
    may = "may" if may_export else "may no longer"
    messages.success(request, f"{membership.user} {may} export as {membership.role}.")
    return redirect("members", study.code)
