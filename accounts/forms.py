from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth import password_validation
from django.contrib.auth.forms import AuthenticationForm
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from accounts.models import Invitation
from candor_base.refusal import Refusal


@contextmanager
def refusals_shown_on(form: forms.BaseForm) -> Iterator[None]:
    """Catch a Refusal and add its faults to the form, each beside its field where possible."""
    try:
        yield
    except Refusal as refusal:
        if refusal.faults and all(fault.place in form.fields for fault in refusal.faults):
            for fault in refusal.faults:
                form.add_error(fault.place, fault.message)
        else:
            for line in (refusal.summary, *refusal.lines):
                form.add_error(None, line)


@contextmanager
def refusals_as_messages(request: HttpRequest) -> Iterator[None]:
    """Catch a Refusal and show it at the top of the next page."""
    try:
        yield
    except Refusal as refusal:
        messages.error(request, str(refusal))


AUDITED = "Kept in the audit trail. Do not write the patient’s name."


class DayField(forms.DateField):
    widget = forms.DateInput({"type": "date", "min": "1900-01-01", "max": "2199-12-31"}, "%Y-%m-%d")
    input_formats = ["%Y-%m-%d"]  # 03/04/2026 is two different days

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and not 1900 <= value.year < 2200:
            raise forms.ValidationError("Check the year.")


class ReasonForm(forms.Form):
    reason = forms.CharField(max_length=500, help_text=AUDITED)


class SignInForm(AuthenticationForm):
    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": "That e-mail address and password do not match. Check both and try again.",
    }


class EmailForm(forms.Form):
    email = forms.EmailField(label="E-mail address", max_length=254)


class CodeForm(forms.Form):
    code = forms.CharField(
        label="The six digits from your authenticator app",
        max_length=20,
        widget=forms.TextInput({"autocomplete": "one-time-code", "inputmode": "numeric"}),
    )


class PasswordForm(forms.Form):
    password = forms.CharField(
        label="Choose a password",
        help_text="At least 12 characters. A few unrelated words make a good one.",
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
        validators=[password_validation.validate_password],
    )
    again = forms.CharField(
        label=_("Repeat the password"),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )

    def clean_again(self) -> str:
        again: str = self.cleaned_data["again"]
        if again != self.cleaned_data.get("password", again):
            raise forms.ValidationError("The two passwords differ.")
        return again


class JoinForm(EmailForm, PasswordForm):
    name = forms.CharField(label="Your name", max_length=150)
    field_order = ["name", "email"]

    def __init__(self, data: Any, *, invitation: Invitation) -> None:
        super().__init__(data)
        if invitation.user:
            self.fields["email"].initial = invitation.user.email
            self.fields["email"].disabled = True
            self.fields["name"].initial = invitation.user.name


class ChangePasswordForm(PasswordForm):
    present = forms.CharField(
        label=_("Your current password"),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
    )
    revoke_tokens = forms.BooleanField(
        label="Revoke my API tokens too",
        help_text=_("Tick this if someone else may know your current password."),
        required=False,
    )
    field_order = ["present"]


class TokenForm(forms.Form):
    name = forms.CharField(label="What it is for", max_length=80)
    days = forms.TypedChoiceField(
        label=_("Valid for"),
        choices=[(30, "30 days"), (365, "A year"), (5 * 365, "Five years")],
        coerce=int,
        initial=365,
    )
