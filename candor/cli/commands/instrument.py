import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from candor_base.refusal import Refusal

if TYPE_CHECKING:
    from questionnaires.definition import Instrument

WIDTH = 100


@click.group(name="instrument")
def command() -> None:
    """List, show, check and convert questionnaires."""


@command.command(name="list")
def list_() -> None:
    """List the built-in questionnaires."""
    from questionnaires import library

    rows = [("Code", "Name", "Items", "Scales", "Filled by", "Languages")]
    for each in map(library.builtin, library.codes()):
        counts = str(len(each.items)), str(len(each.scales))
        rows.append((each.code, each.name, *counts, each.filled_by, ", ".join(each.languages)))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        click.echo("  ".join(map(str.ljust, row, widths)).rstrip())


@command.command()
@click.argument("name", metavar="INSTRUMENT")
@click.option("--language", metavar="TAG", help="Show the wording in this language, such as pt.")
@click.option("--yaml", "as_yaml", is_flag=True, help="Print the definition, to copy and change.")
def show(name: str, language: str | None, as_yaml: bool) -> None:
    """Describe a questionnaire: its source, items and scoring.

    INSTRUMENT is a built-in code or the path of a definition.
    """
    from questionnaires import library

    instrument = library.find(name)
    language = language.lower() if language else instrument.offered_languages[0]
    if language not in instrument.languages:
        listed = ", ".join(instrument.languages)
        raise Refusal(f"{instrument.code} has no wording in {language}. It has {listed}.")
    if as_yaml:
        click.echo(instrument.to_yaml(), nl=False)
        return
    for section in (
        _about(instrument, language),
        _items(instrument, language),
        _scales(instrument),
    ):
        if lines := list(section):
            click.echo("\n".join(lines))


@command.command()
@click.argument("file", type=click.Path(path_type=Path, readable=False))
def check(file: Path) -> None:
    """Check a definition, and list its faults with their lines."""
    from questionnaires import explanation
    from questionnaires.definition import Instrument

    instrument = Instrument.from_file(file)
    for gap in explanation.language_gaps(instrument):
        click.echo(f"Warning: {gap}", err=True)
    click.echo(f"{instrument.code}, version {instrument.version}, is valid. {_size(instrument)}")


@command.command()
@click.argument("file", type=click.Path(path_type=Path, readable=False))
@click.option("--form", metavar="NAME", help="Which form, if the file has several.")
@click.option("--language", metavar="TAG", help="The wording's language, if the file has none.")
@click.option("--encoding", metavar="NAME", help="The encoding of a CSV, such as windows-1252.")
@click.option("--sheet", metavar="NAME", help="The sheet of a workbook that holds the dictionary.")
def convert(
    file: Path, form: str | None, language: str | None, encoding: str | None, sheet: str | None
) -> None:
    """Print a definition made from a REDCap data dictionary or a FHIR R4 Questionnaire.

    What could not be carried over is listed on standard error.
    """
    from candor.cli import output
    from candor_base.yaml import as_yaml
    from exchange.convert import files
    from spreadsheets.limits import read_file

    forms = files.forms_in(read_file(file), name=str(file), encoding=encoding, sheet=sheet)
    converted = files.choose(forms, form, name=str(file)).convert(language)
    output.write(as_yaml(converted.data).encode(), None)
    output.show_notes(converted.notes)


def _size(instrument: "Instrument") -> str:
    from candor_base.text.prose import counted

    counts = counted(len(instrument.items), "item"), counted(len(instrument.scales), "scale")
    return f"It has {' and '.join(counts)}, in {', '.join(instrument.offered_languages)}."


def _about(instrument: "Instrument", language: str) -> Iterator[str]:
    from candor_base.text.multilingual import say
    from questionnaires import explanation

    name, title = instrument.short_name, say(instrument.title, language)
    yield _heading(f"{name}: {title}" if name and name != title else title)
    who = "staff" if instrument.filled_by == "staff" else "the patient"
    facts = f"{instrument.code}, version {instrument.version}, is filled in by {who}."
    yield _wrapped(f"{facts} {_size(instrument)}")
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


def _items(instrument: "Instrument", language: str) -> Iterator[str]:
    """List the items, with their recall period and their answers wherever either changes."""
    from candor_base.text.multilingual import say
    from questionnaires import explanation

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


def _scales(instrument: "Instrument") -> Iterator[str]:
    from questionnaires import explanation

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
