"""`candor analyse`: a file of answers in, a validation report out."""

import sys
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Literal

import click

from analytics.report.formats import FORMATS
from spreadsheets.faults import Refusal

if TYPE_CHECKING:
    from analytics.dataset import Dataset
    from analytics.plan import Plan

FILE = click.Path(path_type=Path, readable=False)


@click.command("analyse")
@click.argument("instrument")
@click.argument("file", type=FILE)
@click.option("--plan", "plan_file", type=FILE, help="An analysis plan, in YAML.")
@click.option(
    "--format",
    type=click.Choice(list(FORMATS), case_sensitive=False),
    help="By default as the output's name ends, or else csv.",
)
@click.option("--output", "-o", type=FILE, help="Write to this file, not to standard output.")
@click.option("--title", help="The report's title. By default, the instrument's name.")
@click.option("--stand-in", is_flag=True, help="Say that patients read stand-in wording.")
@click.option("--dates", type=click.Choice(["dmy", "mdy"]), help="The order of day and month.")
@click.option("--encoding", metavar="NAME", help="The encoding of a CSV, such as windows-1252.")
@click.option("--sheet", metavar="NAME", help="The sheet of a workbook that holds the answers.")
@click.option(
    "--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark, as in 1,234."
)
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
    encoding: str | None,
    sheet: str | None,
    decimal: str | None,
) -> None:
    """Analyse a file of answers.

    INSTRUMENT is a built-in code or the path of a definition. FILE is CSV, Excel, SPSS or Stata,
    with a row for each patient and timepoint and a column for each item. The result is the table
    of results as CSV, or a report as HTML or PDF.
    """
    from analytics.answerfile import read_dataset
    from analytics.plan import Plan
    from questionnaires import library
    from spreadsheets.limits import read_file

    format = _format(format, output)
    if output:
        _keep_inputs(output, [file, plan_file, Path(instrument)])
    definition = library.find(instrument)
    plan = Plan.from_file(plan_file) if plan_file else Plan()
    dataset = read_dataset(
        definition,
        read_file(file),
        name=file.name,
        plan=plan,
        dates=dates,
        encoding=encoding,
        sheet=sheet,
        decimal=None if decimal is None else "." if decimal == "point" else ",",
        anonymous=True,
    )
    for note in dataset.notes:
        click.echo(note, err=True)
    if format == "csv":
        _write(_results(dataset, plan, for_excel=bool(output)), output)
    else:
        _write(_report(dataset, plan, format, file, title, stand_in), output)


def _format(asked: str | None, output: Path | None) -> str:
    ending = output.suffix.lower().lstrip(".") if output else ""
    implied = {"htm": "html"}.get(ending, ending)
    if implied in ("xlsx", "xls", "docx", "doc"):
        raise Refusal(f"{output} cannot be written: the formats are {', '.join(FORMATS)}.")
    if asked and implied in FORMATS and implied != asked:
        raise Refusal(f"--format {asked} does not fit the name {output}. Change one of them.")
    if asked == "pdf" and not output and sys.stdout.isatty():
        raise Refusal("A PDF cannot be shown in a terminal. Give --output report.pdf.")
    return asked or (implied if implied in FORMATS else "csv")


def _keep_inputs(output: Path, inputs: list[Path | None]) -> None:
    if output.exists() and any(p and p.exists() and output.samefile(p) for p in inputs):
        raise Refusal(f"{output} is read by this analysis. Give --output another name.")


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


def _write(content: bytes, output: Path | None) -> None:
    if output is None:
        sys.stdout.buffer.write(content)
        return
    try:
        output.write_bytes(content)
    except OSError as error:
        raise Refusal(f"{output} cannot be written: {error.strerror}.") from None
