"""`candor import`: answers collected elsewhere go into a study."""

from pathlib import Path
from typing import Literal, Unpack

import click

from config import home, options
from config.output import show_notes


@click.command("import")
@click.argument("study_code", metavar="STUDY")
@click.argument("instrument")
@click.argument("file", type=options.FILE)
@options.plan
@click.option("--site", metavar="CODE", help="Where new patients are, if the study has several.")
@options.stand_in
@options.dates
@options.reading
def command(
    *,
    study_code: str,
    instrument: str,
    file: Path,
    plan_file: Path | None,
    site: str | None,
    stand_in: bool,
    dates: Literal["dmy", "mdy"] | None,
    **reading: Unpack[options.Reading],
) -> None:
    """Store answers that were collected elsewhere.

    FILE is CSV, Excel, SPSS or Stata, with a row for each patient and timepoint and a column for
    each item. New patients are enrolled. If any row has a fault, nothing is stored.
    """
    home.open_database()

    from accounts import audit
    from analytics.answerfile import read_dataset
    from analytics.plan import Plan
    from exchange.importing import import_answers
    from patients.models import Response
    from spreadsheets.limits import read_file
    from studies import naming

    study = naming.study_called(study_code)
    version = naming.version_called(study, instrument)
    plan = Plan.from_file(plan_file) if plan_file else Plan()
    dataset = read_dataset(
        version.instrument, read_file(file), name=file.name, plan=plan, dates=dates, **reading
    )
    show_notes(dataset.notes)
    tally = import_answers(
        study=study,
        version=version,
        dataset=dataset,
        source=file.name,
        site=naming.site_called(study, site) if site else None,
        wording=Response.Wording.STAND_IN if stand_in else Response.Wording.PUBLISHED,
        by=audit.command_line(),
    )
    for what, count in tally.items():
        click.echo(f"{what.capitalize()}: {count:,}")
