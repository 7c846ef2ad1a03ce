import sys
from datetime import datetime
from pathlib import Path
from typing import Literal, Unpack

import click

from candor.cli import options
from candor.cli.output import show_notes


@click.command("schedule")
@click.argument("protocol")
@click.argument("patients", type=options.FILE)
@click.option(
    "--on",
    type=click.DateTime(["%Y-%m-%d"]),
    metavar="YYYY-MM-DD",
    help="The day for which each status is given. By default, today.",
)
@options.dates
@options.reading
def command(
    *,
    protocol: str,
    patients: Path,
    on: datetime | None,
    dates: Literal["dmy", "mdy"] | None,
    **reading: Unpack[options.Reading],
) -> None:
    """List every visit, with its window and status.

    PROTOCOL is a template's code or the path of a protocol. PATIENTS is CSV, Excel, SPSS or Stata,
    with the columns patient, arm, one for each event, and perhaps cohorts, left and
    "answered TIMEPOINT". The result is CSV.
    """
    from spreadsheets.limits import read_file
    from spreadsheets.writing import write_csv
    from studies import library
    from studies.timetable import timetable

    visits, notes = timetable(
        library.find(protocol),
        read_file(patients),
        name=str(patients),
        on=(on or datetime.now().astimezone()).date(),
        order=dates,
        **reading,
    )
    show_notes(notes)
    write_csv(visits, sys.stdout.buffer)
