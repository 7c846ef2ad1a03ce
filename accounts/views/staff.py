"""Every account of the installation, for its administrators."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import Exists, OuterRef
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST
from django_otp.plugins.otp_totp.models import TOTPDevice

from accounts import administration, second_factor, trail
from accounts.models import AuditEntry, User
from accounts.sessions import staff
from spreadsheets.faults import Refusal

STANDINGS = {
    "close": {"is_active": False},
    "reopen": {"is_active": True},
    "promote": {"is_administrator": True},
    "demote": {"is_administrator": False},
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
    try:
        if action == "link":
            token = administration.let_back_in(user=user, by=by)
            link = request.build_absolute_uri(reverse("join", args=[token]))
            return staff_list(request, link=link, colleague=user)
        if action == "remove-factor":
            second_factor.remove(user=user, by=by)
        elif action in STANDINGS:
            administration.set_standing(user=user, by=by, **STANDINGS[action])
        else:
            raise Refusal("Choose what to do with the account.")
        messages.success(request, f"The account of {user} is changed.")
    except Refusal as refusal:
        messages.error(request, str(refusal))
    return redirect("staff")


@require_POST
def set_policy(request: HttpRequest) -> HttpResponse:
    second_factor.require(of_everyone="require" in request.POST, by=administrator(request))
    return redirect("staff")


def audit_trail(request: HttpRequest) -> HttpResponse:
    """What concerns no one study, such as sign-ins."""
    administrator(request)
    found = trail.browsed(request, AuditEntry.objects.filter(study_id=None))
    return render(request, "accounts/trail.html", found | {"can": set()})


def audit_file(request: HttpRequest) -> HttpResponseBase:
    by = administrator(request)
    return trail.exported(request, AuditEntry.objects.filter(study_id=None), of=by, name="staff")
