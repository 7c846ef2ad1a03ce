from pathlib import Path

import click

from candor.cli.output import show_notes
from candor.operations import startup


@click.group("study")
def command() -> None:
    """Create a study."""


@command.command()
@click.argument("protocol")
@click.option(
    "--instrument",
    "definitions",
    type=click.Path(path_type=Path),
    multiple=True,
    help="A definition of your own that the protocol names by its code. May be repeated.",
)
@click.option(
    "--acknowledge-stand-ins",
    "acknowledged",
    is_flag=True,
    help="Agree that patients read placeholder text, which is not the validated questionnaire.",
)
def create(protocol: str, definitions: tuple[Path, ...], acknowledged: bool) -> None:
    """Create a study. PROTOCOL is a template's code or the path of a protocol."""
    from questionnaires.definition import Instrument
    from studies import library

    read = library.find(protocol)
    instruments = [Instrument.from_file(path) for path in definitions]
    startup.open_database()

    from accounts import audit
    from questionnaires import versions
    from studies.creation import create_study

    joined = [(each, known) for each in instruments if (known := versions.version_before(each))]
    study = create_study(
        protocol=read, instruments=instruments, acknowledged=acknowledged, by=audit.command_line()
    )
    click.echo(f"Created the study {study.code}: {study.title}")
    notes = [
        f"The library had {known.code} already, so the definition is now version "
        f"{each.version} of “{known.instrument.name}”."
        for each, known in joined
    ]
    notes.append("An administrator gives staff their roles on its Members page.")
    if study.unacknowledged:
        notes.append(
            f"It has placeholder text in {', '.join(study.stand_ins)}. Answers can be imported "
            "now. Before a patient is shown that wording, acknowledge it on the study's page."
        )
    elif study.stand_ins:
        notes.append(f"Patients will read placeholder text in {', '.join(study.stand_ins)}.")
    show_notes(notes)
