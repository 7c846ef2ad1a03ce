from functools import partial

import click

from candor.cli import options
from candor.demo import folder
from candor.operations import startup, supervisor
from config import home


@click.command("demo")
@options.host
@options.port
def command(host: str, port: int) -> None:
    """Run Candor on new simulated studies, kept separate from real data."""
    supervisor.check_port(host, port)
    with folder.empty_home():
        click.echo("Simulating patients…", err=True)
        startup.open_database()
        supervisor.run(host, port, when_ready=partial(_announce, password=_fill()))


def _fill() -> str:
    from django.db import connection

    from candor.demo import filling, staff

    studies = filling.fill()
    password = staff.appoint(studies)
    for study in studies:
        filling.raise_alerts(study)
    connection.close()
    return password


def _announce(address: str, *, password: str) -> None:
    from candor.demo import staff

    lines = [
        f"The Candor demo is running at {address}/",
        f"Its data is simulated. It is in {home.folder()}, which is erased at each start.",
        "",
        f"Choose a role on that page, or sign in at {address}/sign-in/",
        *(f"  {role.label:<15}{staff.email_of(role):<29}{password}" for role in staff.WILL_FIND),
        "",
        "Press Ctrl-C to stop.",
    ]
    click.echo("\n".join(lines))
