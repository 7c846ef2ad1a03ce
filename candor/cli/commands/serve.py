from pathlib import Path

import click

from candor.cli import options
from candor.operations import startup, supervisor, tls
from config import home


@click.command("serve")
@options.host
@options.port
@click.option(
    "--certificate", "chain", type=options.FILE, help="For HTTPS: the certificate chain, as PEM."
)
@click.option("--key", type=options.FILE, help="The certificate's private key, as PEM.")
def command(host: str, port: int, chain: Path | None, key: Path | None) -> None:
    """Run Candor: web server, workers and scheduler."""
    certificate = tls.checked(chain, key)
    supervisor.check_port(host, port)
    if certificate is None and tls.faces_network(host):
        click.echo(tls.IN_THE_CLEAR, err=True)
    with home.lock("serve", busy=f"Candor is already running on the data in {home.folder()}."):
        startup.open_database()
        supervisor.run(host, port, certificate=certificate, when_ready=_announce)


def _announce(address: str) -> None:
    from django.conf import settings
    from django.db import connection

    where = "PostgreSQL" if connection.vendor == "postgresql" else home.folder()
    lines = [f"Candor is running at {address}/", f"Its data is in {where}"]
    if settings.PUBLIC_URL not in ("", address):
        lines[0] = f"Candor is running at {settings.PUBLIC_URL}/ (it listens at {address})"
    if settings.EMAIL_HOST and not settings.PUBLIC_URL:
        lines.append(f"Links in mail will lead to {address}. Set CANDOR_URL to change that.")
    if address.startswith("https:") and settings.PUBLIC_URL.startswith("http:"):
        lines.append("CANDOR_URL should begin with https://, as this server uses only HTTPS.")
    click.echo("\n".join([*lines, *startup.first_link(address), "", "Press Ctrl-C to stop."]))
