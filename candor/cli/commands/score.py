import sys
from pathlib import Path
from typing import Unpack

import click

import candor
from candor.cli import options
from candor.cli.output import progress_bar, show_notes
from candor.files import keep_inputs
from candor_base.refusal import Refusal


@click.command("score")
@click.argument("instrument")
@click.argument("file", type=click.Path(path_type=Path, allow_dash=True, readable=False))
@click.option("--missing", metavar="9,99", multiple=True, help="Codes that mean no answer.")
@click.option("--details", is_flag=True, help="Add _answered, _prorated and _band columns.")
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
    from spreadsheets.writing import save_csv, write_csv

    keep_inputs(output, [file, Path(instrument)])
    if output and output.suffix.lower() in (".xlsx", ".xls", ".ods", ".sav", ".dta"):
        raise Refusal(f"Scores are written as CSV. Give --output {output.with_suffix('.csv')}.")
    notes: list[str] = []
    with progress_bar("Scoring"):
        table = candor.score(
            sys.stdin.buffer if str(file) == "-" else file,
            instrument,
            missing=[code for codes in missing for code in codes.split(",") if code.strip()],
            details=details,
            other_columns=True,
            on_note=notes.append,
            **reading,
        )
    show_notes(notes)
    with progress_bar("Writing", writes_out=not output):
        if output:
            save_csv(table, output)
        else:
            write_csv(table, sys.stdout.buffer)
