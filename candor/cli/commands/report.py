from pathlib import Path

import click

from candor.cli import options
from candor.cli.output import progress_bar, report_format, show_notes, write
from candor.files import keep_inputs
from candor.operations import startup
from config import home


@click.command("report")
@click.argument("study_code", metavar="STUDY")
@click.argument("instrument")
@options.format
@options.output
@options.report
def command(
    *, study_code: str, instrument: str, format: str | None, output: Path | None, report: str
) -> None:
    """Report on one questionnaire of a study.

    It is computed now. The server does not have to be running. The result is the table of results
    as CSV, or a report as HTML, PDF, Word or Excel.
    """
    format = report_format(format, output)
    keep_inputs(output, [Path(instrument), home.folder() / "candor.sqlite3"])
    startup.open_database()

    from accounts import audit
    from analytics.report.formats import results_csv
    from analytics.study_report import report_on
    from studies import lookup

    study = lookup.study_called(study_code)
    code = lookup.version_called(study, instrument).code
    is_table = format == "csv"
    with progress_bar("Analysing"):
        made = report_on(study, code, report)
        content = results_csv(made.results, bom=bool(output)) if is_table else made.file(format)
    show_notes(made.about.notes)
    if made.dataset.rows.empty:
        show_notes([f"The study {study.code} has no response to {code} yet."])
    by = audit.command_line()
    audit.note(by, "report made", study, instrument=code, report=report, format=format)
    write(content, output)
