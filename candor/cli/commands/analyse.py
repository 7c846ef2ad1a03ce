import sys
from codecs import BOM_UTF8
from pathlib import Path
from typing import Literal, Unpack

import click

import candor
from candor.cli import options
from candor.cli.output import progress_bar, report_format, show_notes


@click.command("analyse")
@click.argument("instrument")
@click.argument("file", type=options.FILE)
@options.plan
@options.report
@options.format
@options.output
@click.option("--title", help="The report's title. By default, the questionnaire's name.")
@options.stand_in
@options.dates
@options.reading
def command(
    *,
    instrument: str,
    file: Path,
    plan_file: Path | None,
    report: Literal["validation", "outcomes"],
    format: str | None,
    output: Path | None,
    title: str | None,
    stand_in: bool,
    dates: Literal["dmy", "mdy"] | None,
    **reading: Unpack[options.Reading],
) -> None:
    """Analyse a file of answers.

    INSTRUMENT is a built-in code or the path of a definition. FILE is CSV, Excel, SPSS or Stata,
    with a row for each patient and timepoint and a column for each item. The result is the table
    of results as CSV, or a report as HTML, PDF, Word or Excel.
    """
    format = report_format(format, output)
    notes: list[str] = []
    try:
        with progress_bar("Analysing"):
            result = candor.analyse(
                file,
                instrument,
                report=report,
                plan=plan_file,
                title=title,
                stand_in=stand_in,
                dates=dates,
                on_note=notes.append,
                **reading,
            )
            if output:
                result.save(output, format)
                return
            content = result.render(format)
    finally:
        show_notes(notes)
    sys.stdout.buffer.write(content.removeprefix(BOM_UTF8))  # only a file for Excel needs it
