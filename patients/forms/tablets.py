from typing import Any

from django import forms
from django.db.models import QuerySet

from patients.forms.fields import site_field
from studies.models import Site


class TabletNameForm(forms.Form):
    name = forms.CharField(max_length=60, help_text="What is on its label, such as Tablet 2.")


class TabletForm(TabletNameForm):
    def __init__(self, data: Any, *, sites: QuerySet[Site]) -> None:
        super().__init__(data)
        self.fields["site"] = site_field(sites)
