"""A questionnaire as text for a terminal."""

import textwrap
from collections.abc import Iterator, Sequence

import click

from candor_base.text.multilingual import say
from candor_base.text.prose import counted
from questionnaires import explanation
from questionnaires.definition import Instrument

WIDTH = 100


def describe(instrument: Instrument, language: str) -> str:
    lines = [*_about(instrument, language), *_items(instrument, language), *_scales(instrument)]
    return "\n".join(lines)


def size(instrument: Instrument) -> str:
    counts = counted(len(instrument.items), "item"), counted(len(instrument.scales), "scale")
    return f"It has {' and '.join(counts)}, in {', '.join(instrument.offered_languages)}."


def _about(instrument: Instrument, language: str) -> Iterator[str]:
    name, title = instrument.short_name, say(instrument.title, language)
    yield _heading(f"{name}: {title}" if name and name != title else title)
    who = "staff" if instrument.filled_by == "staff" else "the patient"
    facts = f"{instrument.code}, version {instrument.version}, is filled in by {who}."
    yield _wrapped(f"{facts} {size(instrument)}")
    notes: dict[str, Sequence[str | None]] = {
        "Take care": explanation.cautions(instrument),
        "Citation": [instrument.citation],
        "Where to get the wording": [instrument.wording_source],
        "Assumed": instrument.assumed,
        "Instructions": [say(instrument.instructions, language)],
    }
    for heading, paragraphs in notes.items():
        if any(paragraphs):
            yield f"\n{_heading(heading)}"
            lead = "  - " if len(paragraphs) > 1 else "  "
            yield from (_wrapped(paragraph, lead) for paragraph in paragraphs if paragraph)


def _items(instrument: Instrument, language: str) -> Iterator[str]:
    """List the items, with their recall period and their answers wherever either changes."""
    yield f"\n{_heading('Items')}"
    width = max(map(len, instrument.item))
    before = None
    for item in instrument.items:
        recall = say(item.recall or instrument.recall, language)
        answers = explanation.answers(instrument.kind(item.code), language)
        if (recall, answers) != before:
            if before:
                yield ""
            if recall:
                yield _wrapped(recall, "  Recall:  ")
            yield _wrapped(answers, "  Answers: ")
        before = recall, answers
        condition = f" [only if {item.show_if}]" if item.show_if else ""
        yield _wrapped(say(item.text, language) + condition, f"    {item.code:{width}}  ")


def _scales(instrument: Instrument) -> Iterator[str]:
    if instrument.scales:
        yield f"\n{_heading('Scales')}"
    for scale in instrument.scales:
        yield f"  {scale.code}: {scale.label}" if scale.title else f"  {scale.code}"
        yield _wrapped(" ".join(explanation.scoring(instrument, scale)), "    ")


def _heading(words: str) -> str:
    return click.style(words, bold=True)


def _wrapped(text: str, lead: str = "") -> str:
    hanging = " " * len(lead)
    return textwrap.fill(
        text, WIDTH, initial_indent=lead, subsequent_indent=hanging, break_on_hyphens=False
    )
