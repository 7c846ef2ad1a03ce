"""`candor verify`: is what is stored what was written?"""

import click

from config import home
from config.output import progress_bar


@click.command("verify")
def command() -> None:
    """Check the audit trail's chain, the stored scores and the frozen reports.

    It can run while Candor does. It exits non-zero, naming each place, if anything differs.
    """
    home.open_database()

    from accounts import chain
    from config.verifying import verify

    with progress_bar("Verifying"):
        verify()
    click.echo(
        "The audit trail is whole, and every stored score and frozen report is as it should be."
    )
    click.echo(f"The chain ends at {chain.end()}")
