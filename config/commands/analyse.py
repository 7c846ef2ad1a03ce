"""`candor analyse`: a file of answers in, a validation report out."""

from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Literal, Unpack

import click

from config import options
from config.output import keep_inputs, report_format, show_notes, write

if TYPE_CHECKING:
    from analytics.dataset import Dataset
    from analytics.plan import Plan


@click.command("analyse")
@click.argument("instrument")
@click.argument("file", type=options.FILE)
@options.plan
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
    from analytics.plan import Plan
    from analytics.second_file import paths, with_other_instruments
    from questionnaires import library
    from spreadsheets.limits import read_file

    format = report_format(format, output)
    definition = library.find(instrument)
    plan = Plan.from_file(plan_file) if plan_file else Plan()
    folder = plan_file.parent if plan_file else Path()
    keep_inputs(output, [file, plan_file, Path(instrument), *paths(plan, folder)])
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
    if format == "csv":
        write(_results(dataset, plan, for_excel=bool(output)), output)
    else:
        write(_report(dataset, plan, format, file, title, stand_in), output)


def _results(dataset: "Dataset", plan: "Plan", *, for_excel: bool) -> bytes:
    from analytics.psychometrics.engine import analyse
    from analytics.report.formats import results_csv

    return results_csv(analyse(dataset, plan), bom=for_excel)


def _report(
    dataset: "Dataset", plan: "Plan", format: str, file: Path, title: str | None, stand_in: bool
) -> bytes:
    from analytics.psychometrics.engine import analyse
    from analytics.report.formats import render
    from analytics.report.validation import About, describe

    about = About(
        title=title or dataset.instrument.name,
        source=file.name,
        data_cut=datetime.now().astimezone(),
        stand_in=stand_in,
    )
    results = analyse(dataset, plan)
    return render(format, describe(dataset, plan, results, about), results)
