"""Where a command's result goes: standard output, or a file whose name may give its format."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from analytics.report.formats import FORMATS
from spreadsheets.faults import Refusal


def report_format(asked: str | None, output: Path | None) -> str:
    ending = output.suffix.lower().lstrip(".") if output else ""
    implied = {"htm": "html"}.get(ending, ending)
    if implied in ("xls", "doc", "ods", "odt"):
        raise Refusal(f"{output} cannot be written: the formats are {', '.join(FORMATS)}.")
    if asked and implied in FORMATS and implied != asked:
        raise Refusal(f"--format {asked} does not fit the name {output}. Change one of them.")
    if asked in ("pdf", "docx", "xlsx") and not output and sys.stdout.isatty():
        label = FORMATS[asked].label
        raise Refusal(f"{label} cannot be shown in a terminal. Give --output report.{asked}.")
    return asked or (implied if implied in FORMATS else "csv")


def keep_inputs(output: Path | None, inputs: Iterable[Path | None]) -> None:
    if output and output.exists() and any(p and p.exists() and output.samefile(p) for p in inputs):
        raise Refusal(f"{output} is read by this command. Give --output another name.")


def show_notes(notes: Iterable[str]) -> None:
    """On standard error, so that the result can be piped."""
    for note in notes:
        click.echo(note, err=True)


@contextmanager
def progress_bar(doing: str) -> Iterator[Callable[[float], None]]:
    """Takes the share that is done, and shows it if standard error is a terminal."""
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    hidden = not sys.stderr.isatty()
    with Progress(console=console, transient=True, disable=hidden, redirect_stdout=False) as bar:
        task = bar.add_task(doing, total=1)
        yield lambda share: bar.update(task, completed=share)


def write(content: bytes, output: Path | None) -> None:
    if output is None:
        sys.stdout.buffer.write(content)
        return
    try:
        output.write_bytes(content)
    except OSError as error:
        raise Refusal(f"{output} cannot be written: {error.strerror}.") from None
