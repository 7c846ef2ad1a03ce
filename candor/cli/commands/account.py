import click

from candor.operations import startup
from candor_base.refusal import Refusal


@click.group("account")
def command() -> None:
    """Let a member of staff back in."""


@command.command()
@click.argument("email")
@click.option(
    "--second-factor", "also_factor", is_flag=True, help="Remove their second factor too."
)
def reset(email: str, also_factor: bool) -> None:
    """Unlock an account, and print a one-time link to choose a new password."""
    startup.open_database()

    from django.conf import settings
    from django.urls import reverse

    from accounts import administration, audit, second_factor
    from accounts.models import User

    if (user := User.objects.filter(email=email.lower()).first()) is None:
        raise Refusal(f"There is no account for {email}.")
    token = administration.issue_reset_link(user=user, by=audit.command_line())
    if also_factor:
        second_factor.remove(user=user, by=audit.command_line())
    click.echo(settings.URL + reverse("join", args=[token]))
