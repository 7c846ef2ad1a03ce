"""The workbench's uploads: a definition, and a sheet of wording."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.utils.translation import gettext, gettext_lazy

from candor_base.editor.working import Data
from candor_base.refusal import Fault, Refusal
from candor_base.yaml import MOST_BYTES, read_yaml
from questionnaires.editor.content import wording_sheet

# The reader names the options of a command, and the form has a field for each.
CURES = {"give --encoding": "name the encoding in the form", "with --sheet": "in the form"}


class DefinitionForm(forms.Form):
    definition = forms.FileField(
        label="Definition file",
        help_text=gettext_lazy("YAML or JSON. You can correct any errors in the editor."),
        widget=forms.FileInput({"accept": ".yaml,.yml,.json"}),
    )

    def read(self) -> Data:
        file = self.cleaned_data["definition"]
        return read_yaml(file.read(MOST_BYTES + 1), name=file.name)


class SheetForm(forms.Form):
    use_required_attribute = False
    file = forms.FileField(label="Wording sheet", help_text="CSV or Excel.", required=False)
    pasted = forms.CharField(
        label="Or paste its cells",
        help_text="Copy them from the spreadsheet, with the headings.",
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 3}),
    )
    holds = forms.ChoiceField(
        label="What the sheet holds",
        choices={
            "published": "The published wording, which replaces all placeholder text",
            "stand-in": "More placeholder text, such as another language",
        },
        initial="published",
        widget=forms.RadioSelect,
    )
    encoding = forms.CharField(help_text="Such as windows-1252.", required=False, max_length=40)
    sheet = forms.CharField(label="Name of the sheet", required=False, max_length=100)

    def __init__(self, *given: Any, content: Data) -> None:
        super().__init__(*given)
        self.content = content
        if content.get("wording") != "stand-in":
            del self.fields["holds"]

    def clean(self) -> None:
        given = self.cleaned_data
        is_pasted = bool(given.get("pasted", "").strip())
        if "file" not in self.errors and bool(given["file"]) == is_pasted:
            self.add_error("file", gettext("Choose a file or paste the cells, but not both."))
        elif given.get("file") and given["file"].size > MOST_BYTES:
            self.add_error("file", f"This file is larger than {MOST_BYTES // 1_000_000} MB.")

    def applied(self) -> tuple[Data, list[str]]:
        """Return the content with the sheet's wording, and notes on what was used."""
        given = self.cleaned_data
        file = given["file"]
        with in_the_forms_words():
            content, notes = wording_sheet.apply(
                self.content,
                file.read() if file else given["pasted"].encode(),
                name=file.name if file else "What you pasted",
                as_published=given.get("holds") == "published",
                encoding=(file and given["encoding"]) or None,
                sheet=given["sheet"] or None,
            )
        return content, [_cured(note) for note in notes]


@contextmanager
def in_the_forms_words() -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        faults = [Fault(fault.place, _cured(fault.message)) for fault in refusal.faults]
        raise Refusal(_cured(refusal.summary), faults, total=refusal.total) from None


def _cured(message: str) -> str:
    for option, field in CURES.items():
        message = message.replace(option, field)
    return message
