from typing import Any, TypeVar

from django import forms
from django.core.files.uploadedfile import UploadedFile

from questionnaires.yamlfile import Definition
from questionnaires.yamltext import MOST_BYTES
from studies.models import Role, Site, Study

YAML_FILE = {"accept": ".yaml,.yml"}
D = TypeVar("D", bound=Definition)


def uploaded(kind: type[D], file: "UploadedFile[bytes]") -> D:
    return kind.from_yaml(file.read(MOST_BYTES + 1), name=file.name or "The file")


class ProtocolUploadForm(forms.Form):
    protocol = forms.FileField(label="Protocol file", widget=forms.FileInput(YAML_FILE))
    instrument = forms.FileField(
        label="Instrument definition",
        help_text="Only if the protocol names a questionnaire of your own.",
        required=False,
        widget=forms.FileInput(YAML_FILE),
    )


class MemberForm(forms.Form):
    email = forms.EmailField(label="E-mail address", max_length=254)
    role = forms.ChoiceField(choices=Role.choices, initial=Role.COORDINATOR)
    site = forms.ModelChoiceField(
        Site.objects.none(),
        required=False,
        empty_label="All sites",
        help_text="Results pool every site, so only members at all sites see them.",
    )
    may_export = forms.BooleanField(
        label="May export data", help_text="From those sites, without names.", required=False
    )

    def __init__(self, data: Any, *, study: Study) -> None:
        super().__init__(data)
        self.fields["site"].queryset = study.sites.all()  # type: ignore[attr-defined]
