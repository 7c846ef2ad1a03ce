from typing import Any, TypeVar

from django import forms
from django.core.files.uploadedfile import UploadedFile

from candor_base.definitions import Definition
from candor_base.refusal import Refusal
from candor_base.yaml import MOST_BYTES
from questionnaires import versions
from questionnaires.definition import Instrument
from studies.models import Role, Site, Study

YAML_FILE = {"accept": ".yaml,.yml"}
D = TypeVar("D", bound=Definition)


def uploaded(kind: type[D], file: "UploadedFile[bytes]") -> D:
    return kind.from_yaml(file.read(MOST_BYTES + 1), name=file.name or "The file")


class ProtocolUploadForm(forms.Form):
    protocol = forms.FileField(label="Protocol file", widget=forms.FileInput(YAML_FILE))
    instrument = forms.FileField(
        label="Questionnaire definition",
        help_text="Only if the protocol names a questionnaire of your own.",
        required=False,
        widget=forms.FileInput(YAML_FILE),
    )
    is_next_version = forms.BooleanField(
        label="It is a new version of a questionnaire in the library", required=False
    )

    def definition(self) -> Instrument | None:
        """Read the uploaded definition. A code that the library has needs `is_next_version`."""
        if not (file := self.cleaned_data.get("instrument")):
            return None
        instrument = uploaded(Instrument, file)
        known = versions.version_before(instrument)
        if known and not self.cleaned_data["is_next_version"]:
            raise Refusal(
                f"The library has {known.code} already: “{known.instrument.name}”. If this is a "
                f"new version of it, tick the box and upload again. {versions.OR_ANOTHER}"
            )
        return instrument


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
