"""`candor score`: a file of answers in, a table of scores out."""

import sys
from pathlib import Path
from typing import Unpack

import click

from candor.cli import options
from candor.cli.output import keep_inputs, progress_bar, show_notes
from candor_base.refusal import Refusal


@click.command("score")
@click.argument("instrument")
@click.argument("file", type=click.Path(path_type=Path, allow_dash=True, readable=False))
@click.option("--missing", metavar="9,99", multiple=True, help="Codes that mean no answer.")
@click.option("--details", is_flag=True, help="Add each scale's answered, prorated and band.")
@options.output
@options.reading
def command(
    *,
    instrument: str,
    file: Path,
    missing: tuple[str, ...],
    details: bool,
    output: Path | None,
    **reading: Unpack[options.Reading],
) -> None:
    """Score a file of answers.

    INSTRUMENT is a built-in code or the path of a definition. FILE is CSV, Excel, SPSS or Stata,
    with a column for each item, or - for standard input. The result is CSV: the file's other
    columns, then one for each scale.
    """
    from questionnaires import library
    from questionnaires.answerfile import read_answers
    from questionnaires.answerfile.scores import scored_table
    from spreadsheets.limits import MOST_BYTES, read_file
    from spreadsheets.writing import save_csv, write_csv

    definition = library.find(instrument)
    if not definition.scales:
        raise Refusal(f"{definition.name} has no scales to score.")
    keep_inputs(output, [file, Path(instrument)])
    if output and output.suffix.lower() in (".xlsx", ".xls", ".ods", ".sav", ".dta"):
        raise Refusal(f"Scores are written as CSV. Give --output {output.with_suffix('.csv')}.")
    is_piped = str(file) == "-"
    content = sys.stdin.buffer.read(MOST_BYTES + 1) if is_piped else read_file(file)
    with progress_bar("Scoring"):
        answers = read_answers(
            definition,
            content,
            name="The input" if is_piped else str(file),
            missing=[code for codes in missing for code in codes.split(",") if code.strip()],
            this_version_only=True,
            **reading,
        )
        table, notes = scored_table(definition, answers, details=details)
    del content
    show_notes((*answers.notes, *notes))
    with progress_bar("Writing", writes_out=not output):
        if output:
            save_csv(table, output)
        else:
            write_csv(table, sys.stdout.buffer)
