import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from candor.cli import options
from candor.cli.output import progress_bar
from candor.operations import startup
from candor_base.refusal import Refusal


@click.command("backup")
@click.argument("file", type=options.FILE)
@click.option("--replace", is_flag=True, help="Write over an earlier backup of this name.")
def command(file: Path, replace: bool) -> None:
    """Copy all the data to FILE, or with - to standard output. The server can keep running.

    The file holds patients' names and is not encrypted. Only its owner may read it.
    """
    is_piped = str(file) == "-"
    if is_piped and sys.stdout.isatty():
        raise Refusal("A backup cannot be shown in a terminal. Give it a file's name.")
    startup.start_django()

    from accounts import audit
    from accounts.audit import chain
    from candor.operations.backups import making

    making.check_there_is_data()
    with _if_writable("The audit trail's newest entries could not be sealed first."):
        chain.seal()
    try:
        if not is_piped:
            _check_name(file, replace)
        with progress_bar("Backing up", writes_out=is_piped):
            manifest, about = making.send(sys.stdout.buffer) if is_piped else making.save(file)
    except OSError as error:
        raise Refusal(f"No backup was made. {file} cannot be written: {error.strerror}.") from None
    with _if_writable("This backup could not be noted in the audit trail."):
        making.record(manifest=manifest, file=about, by=audit.command_line())
    click.echo(
        f"Backed up {manifest.rows:,} rows as of {manifest.made_at:%Y-%m-%d %H:%M:%S} UTC, "
        f"in {about['size']:,} bytes with the SHA-256 {about['sha256']}",
        err=True,
    )


def _check_name(file: Path, replace: bool) -> None:
    if file.is_dir():
        raise Refusal(f"{file} is a folder. Give a file's name, such as {file / 'candor.backup'}.")
    if file.exists() and not (file.is_file() and _is_zip_or_empty(file)):
        raise Refusal(f"{file} exists, and is not a backup. Give another name.")
    if file.exists() and not replace:
        raise Refusal(f"{file} exists already. Give another name, or --replace.")


def _is_zip_or_empty(file: Path) -> bool:
    with file.open("rb") as stream:
        return stream.read(2) in (b"PK", b"")


@contextmanager
def _if_writable(warning: str) -> Iterator[None]:
    """Turn a database outage into a warning, so that a backup still works on a full disk."""
    from candor_base.outages import outage

    try:
        yield
    except Exception as error:
        if (words := outage(error)) is None:
            raise
        click.echo(f"{words} {warning}", err=True)
