"""The pages of someone who is not signed in yet."""

import time

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from accounts import audit, invitations, lockout, passwords, second_factor, sessions
from accounts.forms import CodeForm, EmailForm, JoinForm, SignInForm, refusals_shown_on
from accounts.models import User

HALF_WAY = "half_way"
SECONDS_FOR_CODE = 300


class SignIn(LoginView):
    form_class = SignInForm
    template_name = "accounts/sign_in.html"

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        return _admit(self.request, form.get_user(), self.get_success_url())

    def form_invalid(self, form: AuthenticationForm) -> HttpResponse:
        # Only for a real account: what is typed in the wrong box may be a password.
        named = User.objects.filter(email=lockout.account_named(self.request))
        if (user := named.first()) and not getattr(self.request, "axes_locked_out", False):
            audit.note(audit.STRANGER, "sign-in refused", user, account=user.email)
        return super().form_invalid(form)


@login_not_required
def give_code(request: HttpRequest) -> HttpResponse:
    pk, at, onward = request.session.get(HALF_WAY, (None, 0, ""))
    user = User.objects.filter(pk=pk, is_active=True).first()
    if user is None or time.time() - at > SECONDS_FOR_CODE:
        return redirect("sign-in")
    form = CodeForm(request.POST or None)
    if form.is_valid():
        with refusals_shown_on(form):
            second_factor.check(user, form.cleaned_data["code"])
            del request.session[HALF_WAY]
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
    if form.is_valid():
        with refusals_shown_on(form):
            given = {name: form.cleaned_data[name] for name in ("email", "name", "password")}
            return _admit(request, invitations.accept(invitation=invitation, **given), "home")
    return render(request, "accounts/join.html", {"form": form, "invitation": invitation})


@login_not_required
def forgotten(request: HttpRequest) -> HttpResponse:
    form = EmailForm(request.POST or None)
    if form.is_valid():
        passwords.mail_reset_link(form.cleaned_data["email"])
    context = {"form": form, "is_sent": form.is_valid(), "has_server": bool(settings.EMAIL_HOST)}
    return render(request, "accounts/forgotten.html", context)


def _admit(request: HttpRequest, user: User, onward: str) -> HttpResponse:
    """The password is right. Nobody with a second factor is signed in until they give it."""
    if not second_factor.is_set_up(user):
        sessions.sign_in(request, user)
        return redirect(onward)
    sessions.sign_out(request)
    request.session.cycle_key()
    request.session[HALF_WAY] = (user.pk, time.time(), onward)
    return redirect("give-code")
