"""Every account of the installation, for its administrators."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import Exists, OuterRef
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_otp.plugins.otp_totp.models import TOTPDevice

from accounts import administration, api_tokens, invitations, second_factor
from accounts.audit import browsing
from accounts.forms import refusals_as_messages
from accounts.models import AuditEntry, User
from accounts.sessions import staff
from candor_base.refusal import Refusal

ACCOUNT_CHANGES = {
    "close": {"is_active": False},
    "reopen": {"is_active": True},
    "promote": {"is_administrator": True},
    "demote": {"is_administrator": False},
}
OUTCOMES = {
    "close": "The account of {} is closed. They are signed out, and their links no longer work.",
    "reopen": "The account of {} is active. Its old sessions, links and API tokens do not work.",
    "promote": "{} is now an administrator of the installation.",
    "demote": "{} is no longer an administrator. Password links shown to them no longer work.",
}


def administrator(request: HttpRequest) -> User:
    if not (user := staff(request)).is_administrator:
        raise PermissionDenied
    return user


def staff_list(request: HttpRequest, **context: object) -> HttpResponse:
    administrator(request)
    devices = TOTPDevice.objects.filter(user=OuterRef("pk"), confirmed=True)
    users = User.objects.annotate(has_second_factor=Exists(devices)).order_by("-is_active", "email")
    context |= {"users": users, "is_required": second_factor.is_required()}
    return render(request, "accounts/staff.html", context)


@require_POST
def change_account(request: HttpRequest, pk: int) -> HttpResponse:
    by, action = administrator(request), request.POST.get("action", "")
    user = get_object_or_404(User, pk=pk)
    with refusals_as_messages(request):
        if action == "link":
            token = administration.issue_reset_link(user=user, by=by)
            link = request.build_absolute_uri(reverse("join", args=[token]))
            return staff_list(request, link=link, colleague=user)
        if action == "remove-factor":
            if user == by:  # their own page asks for a code first
                raise Refusal(administration.ONLY_ANOTHER)
            second_factor.remove(user=user, by=by)
            messages.success(
                request, _("Two-factor authentication is off for {user}.").format(user=user)
            )
        elif action in ACCOUNT_CHANGES:
            _change(request, user, action)
        else:
            raise Refusal("Choose what to do with the account.")
    return redirect("staff")


def _change(request: HttpRequest, user: User, action: str) -> None:
    """Change the account, and say what happened to its tokens and link."""
    tokens, had_link = api_tokens.live(user).count(), user.invitations.exists()
    administration.change_account(user=user, by=staff(request), **ACCOUNT_CHANGES[action])
    revoked = api_tokens.revoked_in_words(tokens - api_tokens.live(user).count())
    messages.success(request, f"{OUTCOMES[action].format(user)} {revoked}")
    if action == "promote" and had_link and not user.invitations.exists():
        warning = _(
            "Their link no longer works, because someone with fewer permissions saw it. Create "
            "a new one with Password link."
        )
        messages.warning(request, warning)
    elif action == "reopen" and user.is_invited and not user.invitations.exists():
        warning = _("They have no password yet. Give them a link with Password link.")
        messages.warning(request, warning)
    holder = user.used_link_shown_to
    if action == "promote" and holder and not holder.is_administrator:
        messages.warning(request, invitations.ownership_warning(user, holder))


@require_POST
def set_policy(request: HttpRequest) -> HttpResponse:
    second_factor.require(of_everyone="require" in request.POST, by=administrator(request))
    return redirect("staff")


def audit_trail(request: HttpRequest) -> HttpResponse:
    administrator(request)
    found = browsing.page_context(request, AuditEntry.objects.filter(study_id=None))
    return render(request, "accounts/trail.html", found | {"can": set()})


def audit_file(request: HttpRequest) -> HttpResponseBase:
    by = administrator(request)
    return browsing.csv_response(
        request, AuditEntry.objects.filter(study_id=None), of=by, name="staff"
    )
