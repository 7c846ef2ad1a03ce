from typing import Any

from django import forms
from django.conf import settings
from django.utils.translation import gettext_lazy as _

from candor_base.text.languages import english_name
from questionnaires.panel.models import Decision, Rater

USUAL_DAYS = 30


class InviteForm(forms.Form):
    kind = forms.ChoiceField(
        label="Who",
        choices={
            Rater.Kind.EXPERT.value: "An expert, who rates on the criteria",
            Rater.Kind.PATIENT.value: "A patient, who rates clarity",
        },
    )
    language = forms.ChoiceField()
    name = forms.CharField(
        label="Expert’s name",
        help_text=_("Shown only on this page. Patients are identified by a number."),
        max_length=100,
        required=False,
    )
    email = forms.EmailField(label="Send the link to", max_length=254, required=False)
    days = forms.IntegerField(
        label="Days that the link works", min_value=1, max_value=180, initial=USUAL_DAYS
    )

    def __init__(self, *given: Any, languages: list[str]) -> None:
        super().__init__(*given)
        self.fields["language"] = forms.ChoiceField(
            label="Language of the items", choices={tag: english_name(tag) for tag in languages}
        )
        if not settings.EMAIL_HOST:
            del self.fields["email"]


class CriteriaForm(forms.Form):
    criteria = forms.CharField(
        label=_("One statement on each line"),
        help_text="Put relevance first: short forms show that one. "
        "A criterion that you reword has to be rated again.",
        widget=forms.Textarea({"rows": 8}),
    )


class DecisionForm(forms.Form):
    item = forms.CharField(max_length=32)
    choice = forms.ChoiceField(choices=Decision.Choice)
    reason = forms.CharField(max_length=500, required=False)
