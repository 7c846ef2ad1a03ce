import shutil
import sys
import tempfile
from pathlib import Path
from typing import IO

import click

from candor.cli import options
from candor.cli.output import progress_bar
from candor.operations import startup
from candor_base.refusal import Refusal
from config import home


@click.command("restore")
@click.argument("file", type=options.FILE)
@click.option("--unverified", is_flag=True, help="Restore even if `candor verify` finds faults.")
def command(file: Path, unverified: bool) -> None:
    """Bring the backup in FILE, or with - on standard input, into an empty installation.

    It may come from either database and any earlier release. All of it is restored, or nothing.
    """
    busy = f"Candor is running on the data in {home.folder()}. Restore into an empty home."
    with _opened(file) as stream, home.lock("serve", busy=busy):
        startup.start_django()

        from accounts import audit
        from candor.operations.backups.archive import Backup
        from candor.operations.backups.restoring import restore

        with progress_bar("Restoring"):
            backup = Backup(stream, "The input" if str(file) == "-" else str(file))
            faults = restore(backup=backup, unverified=unverified, by=audit.command_line())
    manifest = backup.manifest
    click.echo(f"Restored {manifest.rows:,} rows as of {manifest.made_at:%Y-%m-%d %H:%M:%S} UTC.")
    click.echo(faults or "The audit trail, the scores and the frozen reports verify.", err=True)


def _opened(file: Path) -> IO[bytes]:
    try:
        if str(file) != "-" and file.is_file():
            return file.open("rb")
        # A ZIP is read from its end, so a pipe is copied first.
        with sys.stdin.buffer if str(file) == "-" else file.open("rb") as pipe:
            copy = tempfile.TemporaryFile(dir=home.folder())  # noqa: SIM115
            shutil.copyfileobj(pipe, copy)
        return copy
    except FileNotFoundError:
        raise Refusal(f"{file}: file not found.") from None
    except OSError as error:
        raise Refusal(f"{file} cannot be read: {error.strerror}.") from None
