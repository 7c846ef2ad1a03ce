import sys

import click

from candor.operations import startup


@click.command("status")
@click.argument("process", type=click.Choice(["scheduler", "scoring", "reports"]), required=False)
def command(process: str | None) -> None:
    """Show workers, queues, mail, disk and the last backup, or only one kind of process.

    It exits non-zero if anything needs attention.
    """
    startup.open_database()

    from candor.operations import status

    parts = [status.process(process)] if process else status.parts()
    for part in parts:
        click.echo(f"{part.name:<21}{part.state}")
        if part.trouble:
            click.echo(f"{'':<21}Needs attention. {part.trouble}")
    sys.exit(any(part.trouble for part in parts))
