"""Showing an instrument's contents, and downloading its definition and wording sheet."""

from itertools import groupby
from typing import Any

from django.http import Http404, HttpResponse
from django.utils.http import content_disposition_header

from candor_base.editor.working import Data
from candor_base.text.languages import direction
from candor_base.text.multilingual import Text, covers, say
from candor_base.yaml import as_yaml
from questionnaires import explanation, versions
from questionnaires.definition import Instrument
from questionnaires.editor.content import wording_sheet
from questionnaires.models import InstrumentVersion
from questionnaires.parts import Item


def contents(instrument: Instrument, language: str | None) -> dict[str, Any]:
    """Build the context for templates/questionnaires/contents.html. Missing texts stay empty."""
    tag = language if language in instrument.languages else instrument.offered_languages[0]

    def said(text: Text | None) -> str | None:
        return "" if text is None else say(text, tag) if covers(text, tag) else None

    def heading(item: Item) -> tuple[str | None, str]:
        answers = explanation.answers(instrument.kind(item.code), tag)
        return said(item.recall or instrument.recall), answers

    return {
        "instrument": instrument,
        "cautions": explanation.cautions(instrument),
        "language": tag,
        "direction": direction(tag),
        "title": said(instrument.title),
        "instructions": said(instrument.instructions),
        "runs": [
            (*shared, [(item, said(item.text)) for item in items])
            for shared, items in groupby(instrument.items, heading)
        ],
        "scoring": [(s, " ".join(explanation.scoring(instrument, s))) for s in instrument.scales],
    }


def definition_file(data: Data) -> HttpResponse:
    return _file(as_yaml(data), "application/yaml", f"{data.get('code', 'draft')}.yaml")


def sheet_file(content: Data) -> HttpResponse:
    name = f"{content.get('code', 'draft')}-wording.csv"
    return _file(wording_sheet.as_csv(content), "text/csv", name)


def _file(body: str | bytes, kind: str, name: str) -> HttpResponse:
    disposition = content_disposition_header(True, " ".join(name.split()))
    return HttpResponse(
        body, content_type=f"{kind}; charset=utf-8", headers={"Content-Disposition": disposition}
    )


def without_number(version: InstrumentVersion) -> Data:
    return {key: value for key, value in version.instrument.to_data().items() if key != "version"}


def version_or_404(code: str, number: int | str | None = None) -> InstrumentVersion:
    history = versions.history(code)
    for version in reversed(history):
        if number is None or str(version.number) == str(number):
            return version
    raise Http404
