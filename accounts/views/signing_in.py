"""The pages of someone who is not signed in yet."""

import time

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from accounts import api_tokens, audit, invitations, lockout, passwords, second_factor, sessions
from accounts.forms import CodeForm, EmailForm, JoinForm, SignInForm, refusals_shown_on
from accounts.models import User
from accounts.sessions import AWAITING_CODE

SECONDS_FOR_CODE = 300
START_AGAIN = "That sign-in took too long, or the account changed meanwhile. Sign in again."


class SignIn(LoginView):
    form_class = SignInForm
    template_name = "accounts/sign_in.html"

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        return _admit(self.request, form.get_user(), self.get_success_url())

    def form_invalid(self, form: AuthenticationForm) -> HttpResponse:
        # Only for a real account: what is typed in the wrong box may be a password.
        named = User.objects.filter(email=lockout.email_entered(self.request))
        if (user := named.first()) and not getattr(self.request, "axes_locked_out", False):
            audit.note(audit.STRANGER, "sign-in refused", user, account=user.email)
        return super().form_invalid(form)


@login_not_required
def give_code(request: HttpRequest) -> HttpResponse:
    if (waiting := _waiting_for_code(request)) is None:
        if request.session.pop(AWAITING_CODE, None):
            messages.warning(request, START_AGAIN)
        return redirect("sign-in")
    user, onward = waiting
    form = CodeForm(request.POST or None)
    if form.is_valid():
        with refusals_shown_on(form):
            second_factor.check(user, form.cleaned_data["code"])
            del request.session[AWAITING_CODE]
            sessions.sign_in(request, user)
            return redirect(onward)
    return render(request, "accounts/code.html", {"form": form})


@login_not_required
@require_POST
def sign_out(request: HttpRequest) -> HttpResponse:
    sessions.sign_out(request)
    return redirect("home")


@login_not_required
def join(request: HttpRequest, token: str) -> HttpResponse:
    invitation = invitations.find(token)
    if invitation is None:
        return render(request, "accounts/link_used.html", status=404)
    form = JoinForm(request.POST or None, invitation=invitation)
    tokens = api_tokens.live(invitation.user).count() if invitation.user else 0
    is_reset = invitation.user is not None and not invitation.user.is_invited
    if form.is_valid():
        with refusals_shown_on(form):
            given = {name: form.cleaned_data[name] for name in ("email", "name", "password")}
            user = invitations.accept(invitation=invitation, **given)
            if is_reset:
                done = "Your password is changed, and other devices are signed out."
                messages.success(request, f"{done} {api_tokens.revoked_in_words(tokens)}")
            return _admit(request, user, "home")
    context = {"form": form, "invitation": invitation, "is_reset": is_reset, "tokens": tokens}
    return render(request, "accounts/join.html", context)


@login_not_required
def forgotten(request: HttpRequest) -> HttpResponse:
    form = EmailForm(request.POST or None)
    if form.is_valid():
        passwords.mail_reset_link(form.cleaned_data["email"])
    context = {"form": form, "is_sent": form.is_valid(), "has_server": bool(settings.EMAIL_HOST)}
    return render(request, "accounts/forgotten.html", context)


def _admit(request: HttpRequest, user: User, onward: str) -> HttpResponse:
    """Sign in a user whose password is right, or first ask for their second factor."""
    if not second_factor.is_set_up(user):
        sessions.sign_in(request, user)
        return redirect(onward)
    sessions.sign_out(request)
    request.session.cycle_key()
    request.session[AWAITING_CODE] = (user.pk, time.time(), onward, user.get_session_auth_hash())
    return redirect("give-code")


def _waiting_for_code(request: HttpRequest) -> tuple[User, str] | None:
    """Return the user who must give a code and their next page, if their password still holds."""
    match request.session.get(AWAITING_CODE):
        case [pk, at, onward, password_hash] if time.time() - at <= SECONDS_FOR_CODE:
            user = User.objects.filter(pk=pk, is_active=True).first()
            if user and user.get_session_auth_hash() == password_hash:
                return (user, onward) if second_factor.is_set_up(user) else None
    return None
