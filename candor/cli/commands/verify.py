import click

from candor.cli.output import progress_bar
from candor.operations import startup


@click.command("verify")
def command() -> None:
    """Check the audit trail's chain, the stored scores and the frozen reports.

    The server can keep running. It exits non-zero, naming each place, if anything differs.
    """
    startup.open_database()

    from accounts.audit import chain
    from candor.operations.verification import verify

    with progress_bar("Verifying"):
        verify()
    click.echo(
        "The audit trail is whole, and every stored score and frozen report is as it should be."
    )
    click.echo(f"The chain ends at {chain.end()}")
