from pathlib import Path

import click

from candor.cli import options, output
from candor_base.refusal import Refusal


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
    from candor.cli import instrument_text
    from questionnaires import library

    instrument = library.find(name)
    language = language.lower() if language else instrument.offered_languages[0]
    if language not in instrument.languages:
        listed = ", ".join(instrument.languages)
        raise Refusal(f"{instrument.code} has no wording in {language}. It has {listed}.")
    if as_yaml:
        click.echo(instrument.to_yaml(), nl=False)
    else:
        click.echo(instrument_text.describe(instrument, language))


@command.command()
@click.argument("file", type=options.FILE)
def check(file: Path) -> None:
    """Check a definition, and list its faults with their lines."""
    from candor.cli.instrument_text import size
    from questionnaires import explanation
    from questionnaires.definition import Instrument

    instrument = Instrument.from_file(file)
    for gap in explanation.language_gaps(instrument):
        click.echo(f"Warning: {gap}", err=True)
    click.echo(f"{instrument.code}, version {instrument.version}, is valid. {size(instrument)}")


@command.command()
@click.argument("file", type=options.FILE)
@click.option("--form", metavar="NAME", help="Which form, if the file has several.")
@click.option("--language", metavar="TAG", help="The wording's language, if the file has none.")
@options.encoding
@click.option("--sheet", metavar="NAME", help="The sheet of a workbook that holds the dictionary.")
def convert(
    file: Path, form: str | None, language: str | None, encoding: str | None, sheet: str | None
) -> None:
    """Print a definition made from a REDCap data dictionary or a FHIR R4 Questionnaire.

    What could not be carried over is listed on standard error.
    """
    from candor_base.yaml import as_yaml
    from exchange.convert import files
    from spreadsheets.limits import read_file

    forms = files.forms_in(read_file(file), name=str(file), encoding=encoding, sheet=sheet)
    converted = files.choose(forms, form, name=str(file)).convert(language)
    output.write(as_yaml(converted.data).encode(), None)
    output.show_notes(converted.notes)
