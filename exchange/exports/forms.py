from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.exports.formats import FORMATS, LAYOUTS
from exchange.models import Export
from studies.models import Study


def instrument_choices(study: Study) -> list[tuple[str, str]]:
    return [(code, version.instrument.name) for code, version in study.version_of.items()]


class ExportForm(forms.Form):
    layout = forms.ChoiceField(
        label=_("Layout"), choices=LAYOUTS.items(), initial="responses", widget=forms.RadioSelect
    )
    instrument = forms.ChoiceField(
        label="Questionnaire", help_text="The whole study has all of them."
    )
    format = forms.ChoiceField(choices=[(name, each.label) for name, each in FORMATS.items()])
    days = forms.BooleanField(label="Days since baseline in place of dates", required=False)
    free_text = forms.BooleanField(
        label="Include free-text answers",
        help_text="Patients sometimes write names there. Read them before you share the file.",
        required=False,
    )

    def __init__(self, data: Any, *, study: Study, last: Export | None = None) -> None:
        """Start from the layout, questionnaire and format of the member's `last` export."""
        kept = ("layout", "instrument", "format")
        initial = {key: getattr(last.wanted, key) for key in kept} if last else {}
        super().__init__(data, initial=initial)
        self.fields["instrument"].choices = instrument_choices(study)  # type: ignore[attr-defined]
