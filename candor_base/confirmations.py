"""Warnings that a user must confirm before a form is saved, and noticing a stale page."""

from collections.abc import Iterable, Mapping
from typing import Any

from django import forms

from candor_base.tokens import digest


def fingerprint(fact: object) -> str:
    """Return a short hash of what a page shows, for its form to post back as `seen`."""
    return digest(str(fact))[:16]


def is_stale(seen: str | None, fact: object) -> bool:
    """Return whether the fact has changed since the page was shown. Without `seen`, it has not."""
    return bool(seen) and seen != fingerprint(fact)


class Confirmation:
    """Warnings, and whether the posted form confirms them. See forms/confirmation.html."""

    def __init__(self, warnings: Iterable[str], posted: Mapping[str, Any]) -> None:
        self.warnings = list(warnings)
        self.token = fingerprint(self.warnings)  # so that a tick confirms only these warnings
        self.is_given = not self.warnings or posted.get("sure") == self.token


class ConfirmationForm(forms.Form):
    """A form that is valid only once the user has confirmed its warnings."""

    confirmation = Confirmation((), {})

    def find_warnings(self) -> Iterable[str]:
        """List what looks wrong in a form with no errors. By default, the warnings set before."""
        return self.confirmation.warnings

    def is_valid(self) -> bool:
        if not super().is_valid():
            return False
        self.confirmation = Confirmation(self.find_warnings(), self.data)
        return self.confirmation.is_given


class StalePageForm(ConfirmationForm):
    """A form that asks for a confirmation if what its page showed has changed since."""

    seen = forms.CharField(widget=forms.HiddenInput, required=False)

    def full_clean(self) -> None:
        super().full_clean()
        if self.is_bound:
            self.cleaned_data.pop("seen", None)  # it is not saved

    def warn_if_changed(self, fact: object, warning: str) -> None:
        self.initial["seen"] = fingerprint(fact)
        if is_stale(self.data.get("seen"), fact):
            self.confirmation = Confirmation([warning], self.data)
