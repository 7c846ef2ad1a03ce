"""Warnings of a likely slip. What they are about is saved only once its user has confirmed it."""

from collections.abc import Iterable, Mapping
from typing import Any

from django import forms

from candor_base.tokens import digest


class Doubts:
    """Warnings, and whether the posted form confirms them. See templates/forms/doubts.html."""

    def __init__(self, warnings: Iterable[str], posted: Mapping[str, Any]) -> None:
        self.warnings = list(warnings)
        # The box's value stands for these very warnings, so a tick confirms no others.
        self.confirmation = digest("\n".join(self.warnings))
        self.are_settled = not self.warnings or posted.get("sure") == self.confirmation


class DoubtingForm(forms.Form):
    """A form that is valid only once its doubts are settled."""

    doubts = Doubts((), {})

    def find_doubts(self) -> Iterable[str]:
        """Say what looks wrong, in whole sentences. It is called once the form has no errors.

        Doubts that do not depend on what is typed can be set on the form beforehand instead.
        """
        return self.doubts.warnings

    def is_valid(self) -> bool:
        if not super().is_valid():
            return False
        self.doubts = Doubts(self.find_doubts(), self.data)
        return self.doubts.are_settled


class WatchingForm(DoubtingForm):
    """A form that asks for a confirmation if what its page showed has changed since."""

    seen = forms.CharField(widget=forms.HiddenInput, required=False)

    def full_clean(self) -> None:
        super().full_clean()
        if self.is_bound:
            self.cleaned_data.pop("seen", None)  # it is no part of what is saved

    def watch(self, fact: object, warning: str) -> None:
        """Give the warning if the fact was another when the posted page was opened."""
        now = self.initial["seen"] = digest(str(fact))
        if self.data.get("seen") not in (None, "", now):
            self.doubts = Doubts([warning], self.data)
