import click

from config import home, options, supervisor


@click.command("serve")
@options.host
@options.port
def command(host: str, port: int) -> None:
    """Run Candor: web server, workers and scheduler."""
    supervisor.check_port(host, port)
    with home.lock("serve", busy=f"Candor is already running on the data in {home.folder()}."):
        home.open_database()
        supervisor.run(host, port, when_ready=_announce)


def _announce(address: str) -> None:
    from django.conf import settings
    from django.db import connection
    from django.urls import reverse

    from accounts.invitations import invite_first_administrator

    lines = [f"Candor is running at {address}/", f"Its data is in {home.folder()}"]
    if settings.EMAIL_HOST and not settings.PUBLIC_URL:
        lines.append(f"Links in mail will lead to {address}. Set CANDOR_URL to change that.")
    if token := invite_first_administrator():
        lines += [
            "",
            "Open this link to make the first administrator. It works once:",
            f"  {address}{reverse('join', args=[token])}",
        ]
    connection.close()
    click.echo("\n".join([*lines, "", "Press Ctrl-C to stop."]))
