"""A study's Members tab."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts import api_tokens, invitations
from accounts.forms import refusals_shown_on
from accounts.models import User
from accounts.sessions import staff
from studies import access, members
from studies.access import Ability
from studies.forms import MemberForm
from studies.pages import study_page

CLOSED = "Their account is closed. An administrator of the installation can reopen it, under Staff."
NO_LINK = (
    "They have no password yet. You cannot see their link, because their account has permissions "
    "outside your studies. Ask an administrator of the installation to create one, under Staff."
)


def member_list(request: HttpRequest, code: str) -> HttpResponse:
    study = access.study_for(staff(request), code, Ability.MANAGE)
    form = MemberForm(request.POST or None, study=study)
    link = invitee = None
    if form.is_valid():
        with refusals_shown_on(form):
            token = members.add_member(study=study, **form.cleaned_data, by=staff(request))
            if token is None:
                _say_added(request, User.objects.get(email=form.cleaned_data["email"].lower()))
                return redirect("members", study.code)
            link = request.build_absolute_uri(reverse("join", args=[token]))
            invitee, form = form.cleaned_data["email"], MemberForm(None, study=study)
    held = study.memberships.select_related("user", "site").order_by("user__email", "role")
    return study_page(
        request, study, "studies/members.html", form=form, held=held, link=link, invitee=invitee
    )


def _say_added(request: HttpRequest, user: User) -> None:
    messages.success(request, f"{user.email} has the role now.")
    holder = user.used_link_shown_to
    if not user.is_active:
        messages.warning(request, CLOSED)
    elif user.is_invited:
        messages.warning(request, NO_LINK)
    elif holder and not members.may_hold_link(holder, user):
        messages.warning(request, invitations.ownership_warning(user, holder))


@require_POST
def remove_member(request: HttpRequest, code: str, pk: int) -> HttpResponse:
    study = access.study_for(staff(request), code, Ability.MANAGE)
    membership = get_object_or_404(study.memberships, pk=pk)
    user, had_link = membership.user, membership.user.invitations.exists()
    members.remove_member(membership=membership, by=staff(request))
    said = [f"{user} no longer has the role of {membership.role} here."]
    if had_link and not user.invitations.exists():
        said.append("Their invitation no longer works.")
    if api_tokens.live(user).exists() and not study.memberships.filter(user=user).exists():
        said.append("Their API tokens no longer reach this study’s data.")
    messages.success(request, " ".join(said))
    still_manages = Ability.MANAGE in access.abilities(staff(request), study)
    return redirect("members", study.code) if still_manages else redirect("studies")


@require_POST
def allow_export(request: HttpRequest, code: str, pk: int) -> HttpResponse:
    study = access.study_for(staff(request), code, Ability.MANAGE)
    membership = get_object_or_404(study.memberships, pk=pk)
    may_export = "allow" in request.POST
    members.allow_export(membership=membership, may_export=may_export, by=staff(request))
    if may_export:
        said = _("{user} may export as {role}.")
    else:
        said = _("{user} may no longer export as {role}.")
    messages.success(request, said.format(user=membership.user, role=membership.role))
    return redirect("members", study.code)
