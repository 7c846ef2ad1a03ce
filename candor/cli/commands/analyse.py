"""`candor analyse`: a file of answers in, a report out."""

from datetime import datetime
from pathlib import Path
from typing import Literal, Unpack

import click

from candor.cli import options
from candor.cli.output import keep_inputs, progress_bar, report_format, show_notes, write


@click.command("analyse")
@click.argument("instrument")
@click.argument("file", type=options.FILE)
@options.plan
@options.report
@options.format
@options.output
@click.option("--title", help="The report's title. By default, the instrument's name.")
@options.stand_in
@options.dates
@options.reading
def command(
    *,
    instrument: str,
    file: Path,
    plan_file: Path | None,
    report: str,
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
    from analytics.answerfile import read_dataset
    from analytics.answerfile.other_instruments import paths, with_other_instruments
    from analytics.plan import Plan
    from analytics.report.about import About
    from analytics.report.formats import render, results_csv
    from analytics.report.kinds import REPORTS
    from questionnaires import library
    from spreadsheets.limits import read_file

    format = report_format(format, output)
    definition = library.find(instrument)
    plan = Plan.from_file(plan_file) if plan_file else Plan()
    folder = plan_file.parent if plan_file else Path()
    keep_inputs(output, [file, plan_file, Path(instrument), *paths(plan, folder)])
    with progress_bar("Reading"):
        dataset = read_dataset(
            definition,
            read_file(file),
            name=file.name,
            plan=plan,
            dates=dates,
            anonymous=True,
            **reading,
        )
        dataset = with_other_instruments(
            dataset, plan, folder, encoding=reading["encoding"], decimal=reading["decimal"]
        )
    show_notes(dataset.notes)
    about = About(
        title=title or definition.name,
        source=file.name,
        data_cut=datetime.now().astimezone(),
        stand_in=stand_in,
    )
    with progress_bar("Analysing"):
        results = REPORTS[report].analyse(dataset, plan)
        if format == "csv":
            content = results_csv(results, bom=bool(output))
        else:
            content = render(
                format, REPORTS[report].describe(dataset, plan, results, about), results
            )
    write(content, output)
