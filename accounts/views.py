from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts import api_tokens, invitations, sessions
from accounts.forms import JoinForm, SignInForm, TokenForm, refusals_shown_on


class SignIn(LoginView):
    form_class = SignInForm
    template_name = "accounts/sign_in.html"

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        sessions.sign_in(self.request, form.get_user())
        return redirect(self.get_success_url())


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
            sessions.sign_in(request, invitations.accept(invitation=invitation, **given))
            return redirect("home")
    return render(request, "accounts/join.html", {"form": form, "invitation": invitation})


def tokens(request: HttpRequest) -> HttpResponse:
    user, form, secret = sessions.staff(request), TokenForm(request.POST or None), ""
    if form.is_valid():
        secret, form = api_tokens.issue(**form.cleaned_data, by=user), TokenForm()
    context = {"form": form, "secret": secret, "tokens": user.api_tokens.all()}
    return render(request, "accounts/tokens.html", context)


@require_POST
def revoke_token(request: HttpRequest, pk: int) -> HttpResponse:
    user = sessions.staff(request)
    api_tokens.revoke(token=get_object_or_404(user.api_tokens, pk=pk), by=user)
    messages.success(request, "The token is revoked.")
    return redirect("tokens")
