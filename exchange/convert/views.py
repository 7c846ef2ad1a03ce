"""The page that turns a form from another system into a draft."""

from dataclasses import asdict

from django import forms
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.forms import refusals_shown_on
from candor_base.refusal import Refusal
from candor_base.text import languages
from exchange.convert import files
from questionnaires.editor import drafts
from questionnaires.editor.forms.uploads import in_the_forms_words
from studies.authors import author

SALT = "forms to convert"
MOST_SEALED = 2_000_000
"""Under Django's limit on the size of a posted form."""


class UploadForm(forms.Form):
    file = forms.FileField(
        label="Data dictionary or Questionnaire",
        help_text="From REDCap as CSV or Excel, or FHIR R4 as JSON, alone or in a Bundle.",
    )
    encoding = forms.CharField(help_text="Such as windows-1252.", required=False, max_length=40)
    sheet = forms.CharField(label="Name of the sheet", required=False, max_length=100)

    def read(self) -> list[files.Form]:
        given = self.cleaned_data
        file = given["file"]
        with in_the_forms_words():
            return files.forms_in(
                file.read(files.MOST_BYTES + 1),
                name=file.name,
                encoding=given["encoding"] or None,
                sheet=given["sheet"] or None,
            )


class ChoiceForm(forms.Form):
    """Chooses a form. It carries the file's forms, so the server stores nothing until then."""

    sealed = forms.CharField(widget=forms.HiddenInput)
    form = forms.ChoiceField()
    language = forms.ChoiceField(
        label="Language of its wording",
        help_text="Used where the file does not say, as REDCap’s never do.",
        choices=lambda: list(languages.names().items()),
    )

    def offer(self, found: list[files.Form]) -> None:
        self.fields["form"] = forms.TypedChoiceField(
            coerce=int, choices=list(enumerate(each.title for each in found))
        )


def convert(request: HttpRequest) -> HttpResponse:
    author(request)
    if "sealed" in request.POST:
        return _choose(request)
    upload = UploadForm(*(request.POST, request.FILES) if request.method == "POST" else ())
    if upload.is_valid():
        with refusals_shown_on(upload):
            found = upload.read()
            sealed = signing.dumps([asdict(each) for each in found], salt=SALT, compress=True)
            if len(sealed) > MOST_SEALED:
                raise Refusal("This file holds too much at once. Take the other forms out of it.")
            choice = ChoiceForm(initial={"sealed": sealed, "language": "en"})
            choice.offer(found)
            return render(request, "exchange/convert.html", {"form": choice, "found": found})
    return render(request, "exchange/convert.html", {"form": upload})


def _choose(request: HttpRequest) -> HttpResponse:
    try:
        found = [files.Form(**each) for each in signing.loads(request.POST["sealed"], salt=SALT)]
    except signing.BadSignature:
        return redirect("convert")
    choice = ChoiceForm(request.POST)
    choice.offer(found)
    if choice.is_valid():
        with refusals_shown_on(choice):
            given = choice.cleaned_data
            converted = found[given["form"]].convert(given["language"], as_draft=True)
            draft = drafts.create(data=converted.data, notes=converted.notes, by=author(request))
            return redirect("draft", draft.pk)
    return render(request, "exchange/convert.html", {"form": choice, "found": found})
