from pathlib import Path

import click

from config import home


@click.group("study")
def command() -> None:
    """Open a study."""


@command.command()
@click.argument("protocol")
@click.option(
    "--instrument",
    "definitions",
    type=click.Path(path_type=Path),
    multiple=True,
    help="A definition of your own that the protocol names by its code. May be repeated.",
)
def create(protocol: str, definitions: tuple[Path, ...]) -> None:
    """Open a study. PROTOCOL is a template's code or the path of a protocol."""
    from questionnaires.definition import Instrument
    from studies import library

    read = library.find(protocol)
    instruments = [Instrument.from_file(path) for path in definitions]
    home.open_database()

    from django.db import transaction

    from accounts import audit
    from analytics.planning import changing
    from studies.opening import create_study

    with transaction.atomic():
        study = create_study(protocol=read, instruments=instruments, by=audit.command_line())
        changing.check(study, read.analysis, name="The protocol's analysis plan")
    click.echo(f"Created the study {study.code}: {study.title}")
    click.echo("An administrator gives staff their roles on its Members page.", err=True)
    if study.stand_ins:
        click.echo(
            f"Patients will read stand-in wording in {', '.join(study.stand_ins)}.", err=True
        )
