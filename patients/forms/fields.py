from collections.abc import Iterable
from typing import Any

from django import forms
from django.db.models import QuerySet

from studies.models import Site


def choice(label: str, choices: Iterable[tuple[Any, str]], **options: Any) -> forms.ChoiceField:
    """Return a menu with nothing preselected, unless there is only one choice."""
    offered = list(choices)
    is_only = len(offered) == 1 and options.get("required", True)
    blank = [] if is_only else [("", "Choose")]
    return forms.ChoiceField(label=label, choices=[*blank, *offered], **options)


def site_field(sites: QuerySet[Site]) -> "forms.ModelChoiceField[Site]":
    return forms.ModelChoiceField(sites, empty_label=None if len(sites) == 1 else "Choose")
