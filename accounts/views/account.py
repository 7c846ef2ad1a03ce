"""A member of staff's own password, second factor and API tokens."""

from base64 import b32encode

import segno
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.http import HttpRequest, HttpResponse
from django.middleware.csrf import get_token
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext, ngettext
from django.views.decorators.http import require_POST

from accounts import api_tokens, passwords, second_factor
from accounts.forms import ChangePasswordForm, CodeForm, TokenForm, refusals_shown_on
from accounts.sessions import staff, still_signed_in


def account(request: HttpRequest) -> HttpResponse:
    user, form = staff(request), ChangePasswordForm(request.POST or None)
    tokens = api_tokens.live(user).count()
    if not tokens:
        del form.fields["revoke_tokens"]
    if form.is_valid():
        with refusals_shown_on(form), still_signed_in(request):
            given = {name: value for name, value in form.cleaned_data.items() if name != "again"}
            passwords.change(**given, by=user)
            update_session_auth_hash(request, user)
            messages.success(request, "Your password is changed, and other devices are signed out.")
            if given.get("revoke_tokens"):
                messages.info(request, api_tokens.revoked_in_words(tokens))
            elif tokens:
                note = ngettext(
                    "Your {count} API token still works. To revoke it, choose Manage your tokens.",
                    "Your {count} API tokens still work. To revoke them, choose Manage your "
                    "tokens.",
                    tokens,
                )
                messages.info(request, note.format(count=tokens))
            return redirect("account")
    context = {"form": form, "has_second_factor": second_factor.is_set_up(user)}
    return render(request, "accounts/account.html", context)


def set_up_second_factor(request: HttpRequest) -> HttpResponse:
    """Turn two-factor authentication on, or off if it is on. Either needs a code."""
    user, form = staff(request), CodeForm(request.POST or None)
    is_set_up = second_factor.is_set_up(user)
    if form.is_valid():
        # The refusal is caught inside the transaction, so that a wrong code is still counted.
        with still_signed_in(request), refusals_shown_on(form):
            if is_set_up:
                second_factor.check(user, form.cleaned_data["code"])
                second_factor.remove(user=user, by=user)
                messages.success(request, gettext("Two-factor authentication is off."))
            else:
                second_factor.confirm(code=form.cleaned_data["code"], by=user)
                messages.success(request, gettext("Two-factor authentication is on."))
            return redirect("account")
    context: dict[str, object] = {"form": form}
    if not is_set_up:
        device = second_factor.pending_device(user)
        context["qr"] = segno.make(device.config_url).svg_data_uri(scale=4, light="#fff")
        context["secret"] = b32encode(device.bin_key).decode()
    return render(request, "accounts/second_factor.html", context)


def presence(request: HttpRequest) -> HttpResponse:
    """Tell an open page that its user is still signed in, and give it a fresh CSRF token."""
    return HttpResponse(status=204, headers={"X-CSRFToken": get_token(request)})


def tokens(request: HttpRequest) -> HttpResponse:
    user, form, secret = staff(request), TokenForm(request.POST or None), ""
    if form.is_valid():
        with still_signed_in(request):
            secret, form = api_tokens.issue(**form.cleaned_data, by=user), TokenForm()
    context = {"form": form, "secret": secret, "tokens": user.api_tokens.all()}
    return render(request, "accounts/tokens.html", context)


@require_POST
def revoke_token(request: HttpRequest, pk: int) -> HttpResponse:
    user = staff(request)
    api_tokens.revoke(token=get_object_or_404(user.api_tokens, pk=pk), by=user)
    messages.success(request, "The token is revoked.")
    return redirect("tokens")
