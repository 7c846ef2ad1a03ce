import os

import click

from candor.cli import options
from candor.operations import processes, startup, supervisor


@click.command("run")
@click.argument("process", type=click.Choice(["web", *processes.BACKGROUND]))
@options.host
@options.port
def command(process: str, host: str, port: int) -> None:
    """Run one of the processes of `candor serve`, after bringing the database up to date.

    An installation needs one scheduler, and at least one of each of the others.
    """
    startup.open_database()

    from django.db import connection

    if process == "web":
        supervisor.check_port(host, port)
        for line in startup.first_link(f"http://{host}:{port}"):
            click.echo(line)
    connection.close()
    arguments = processes.web(host, port) if process == "web" else processes.background(process)
    os.execvpe(arguments[0], arguments, processes.environment())  # noqa: S606
