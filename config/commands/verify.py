"""`candor verify`: is what is stored what was written?"""

from itertools import chain, islice

import click

from config import home
from spreadsheets.faults import MOST_LISTED, Refusal


@click.command("verify")
def command() -> None:
    """Check the audit trail's chain, the stored scores and the frozen reports.

    It can run while Candor does. It exits non-zero, naming each place, if anything differs.
    """
    home.open_database()

    from accounts import chain as audit_chain
    from analytics import freezing
    from patients import verifying

    audit_chain.seal()
    found = chain(audit_chain.faults(), verifying.faults(), freezing.faults())
    if listed := list(islice(found, MOST_LISTED)):
        total = len(listed) + sum(1 for _ in found)
        raise Refusal("The stored data do not verify:", listed, total=total)
    click.echo(
        "The audit trail is whole, and every stored score and frozen report is as it should be."
    )
    click.echo(f"The chain ends at {audit_chain.end()}")
