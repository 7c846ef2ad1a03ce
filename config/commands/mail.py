"""`candor mail`: what the Status page offers for mail, from a terminal."""

import click

from config import home


@click.group("mail")
def command() -> None:
    """Look after mail that could not be sent."""


@command.command()
def retry() -> None:
    """Queue failed mail again, except what is no longer needed."""
    home.open_database()

    from accounts import audit
    from accounts.models import Mail
    from patients import resending

    click.echo(resending.send_again(mails=Mail.objects.all(), by=audit.command_line()))
