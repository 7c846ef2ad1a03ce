import click

from candor.operations import startup


@click.group("mail")
def command() -> None:
    """Look after mail that could not be sent."""


@command.command()
def retry() -> None:
    """Queue failed mail again, except what is no longer needed."""
    startup.open_database()

    from accounts import audit
    from accounts.models import Mail
    from patients import mail_retry

    click.echo(mail_retry.send_again(mails=Mail.objects.all(), by=audit.command_line()))
