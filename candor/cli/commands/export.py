import shutil
import sys
from contextlib import ExitStack
from pathlib import Path

import click

from candor.cli import options
from candor.cli.output import progress_bar, show_notes
from candor.files import keep_inputs
from candor.operations import startup
from candor_base.refusal import Refusal
from config import home
from exchange.exports.formats import ARCHIVE, FORMATS, Wanted


@click.command("export")
@click.argument("study_code", metavar="STUDY")
@click.argument("instrument", required=False)
@click.option(
    "--format",
    type=click.Choice(list(FORMATS), case_sensitive=False),
    help="By default, the output file's extension, or csv.",
)
@options.output
@click.option("--wide", is_flag=True, help="One row for each patient.")
@click.option("--days", is_flag=True, help="Days since baseline in place of dates.")
@click.option("--free-text", is_flag=True, help="Include free-text answers, which may hold names.")
@click.option("--site", "sites", metavar="CODE", multiple=True, help="Only this site's patients.")
def command(
    *,
    study_code: str,
    instrument: str | None,
    format: str | None,
    output: Path | None,
    wide: bool,
    days: bool,
    free_text: bool,
    sites: tuple[str, ...],
) -> None:
    """Export answers and scores, without names.

    The file has one row for each response to INSTRUMENT. With no INSTRUMENT, it is a ZIP archive
    of the whole study, with a codebook. The server does not have to be running.
    """
    if wide and not instrument:
        raise Refusal("--wide needs an instrument.")
    format = _format(format, output, is_archive=not instrument)
    keep_inputs(output, [Path(instrument or "."), home.folder() / "candor.sqlite3"])
    startup.open_database()

    from accounts import audit
    from exchange.exports import files
    from exchange.exports.extract import Extract
    from studies import lookup

    study = lookup.study_called(study_code)
    wanted = Wanted(
        instrument=lookup.version_called(study, instrument).code if instrument else "",
        layout="patients" if wide else "responses" if instrument else "study",
        format=format,
        days=days,
        free_text=free_text,
    )
    wanted.check(list(study.version_of))
    chosen = [lookup.site_called(study, code) for code in sites] or list(study.sites.all())
    with ExitStack() as stack:
        with progress_bar("Exporting") as progress:
            extract = Extract(study, chosen, wanted, progress)
            path = stack.enter_context(files.written(extract, bom=bool(output)))
        audit.note(audit.command_line(), "export made", study, **files.audited(extract))
        _deliver(path, output)
    show_notes(extract.notes())


def _format(asked: str | None, output: Path | None, *, is_archive: bool) -> str:
    ending = output.suffix.lower().lstrip(".") if output else ""
    implied = next((name for name, each in FORMATS.items() if each.ending == ending), None)
    if is_archive and (implied or not (output or asked)):
        raise Refusal("Name a questionnaire, or give --output study.zip for the whole study.")
    if not is_archive and ending == ARCHIVE.ending:
        raise Refusal("An archive holds the whole study. Leave out the questionnaire.")
    if ending in ("xls", "ods", "zsav", "xml", "pdf"):
        raise Refusal(f"{output} cannot be written: the formats are {', '.join(FORMATS)}.")
    if asked and implied and implied != asked:
        raise Refusal(f"--format {asked} does not fit the name {output}. Change one of them.")
    format = asked or implied or "csv"
    if (is_archive or format not in ("csv", "fhir")) and not output and sys.stdout.isatty():
        raise Refusal("This file cannot be shown in a terminal. Give --output a name.")
    return format


def _deliver(path: Path, output: Path | None) -> None:
    with path.open("rb") as made:
        if output is None:
            shutil.copyfileobj(made, sys.stdout.buffer)
            return
        try:
            with output.open("wb") as stream:
                shutil.copyfileobj(made, stream)
        except OSError as error:
            raise Refusal(f"{output} cannot be written: {error.strerror}.") from None
