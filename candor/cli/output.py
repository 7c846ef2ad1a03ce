"""Where a command's result goes: standard output, or a file whose name may give its format."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from analytics.report.formats import FORMATS
from candor import files
from candor_base.refusal import Refusal


def report_format(asked: str | None, output: Path | None) -> str:
    implied = files.ending_of(output) if output else ""
    if implied in ("xls", "doc", "ods", "odt"):
        raise Refusal(f"{output} cannot be written: the formats are {', '.join(FORMATS)}.")
    if asked and implied in FORMATS and implied != asked:
        raise Refusal(f"--format {asked} does not fit the name {output}. Change one of them.")
    if asked in ("pdf", "docx", "xlsx") and not output and sys.stdout.isatty():
        label = FORMATS[asked].label
        raise Refusal(f"{label} cannot be shown in a terminal. Give --output report.{asked}.")
    return asked or (implied if implied in FORMATS else "csv")


def show_notes(notes: Iterable[str]) -> None:
    for note in notes:
        click.echo(note, err=True)


@contextmanager
def progress_bar(doing: str, *, writes_out: bool = False) -> Iterator[Callable[[float], None]]:
    """Show a progress bar on a terminal, and yield a function that sets the share done.

    If the block `writes_out` to a terminal or a pipe, no bar is shown.
    """
    is_read_live = writes_out and (sys.stdout.isatty() or not sys.stdout.seekable())
    if is_read_live or not sys.stderr.isatty():
        yield lambda share: None
        return

    from rich.console import Console
    from rich.progress import Progress, TimeElapsedColumn

    columns = *Progress.get_default_columns()[:-1], TimeElapsedColumn()
    console = Console(stderr=True)
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(doing, total=None)
        # Never quite all, at which the clock would stop while the work is being finished.
        yield lambda share: bar.update(task, total=1, completed=min(share, 0.99))


def write(content: bytes, output: Path | None) -> None:
    if output is None:
        sys.stdout.buffer.write(content)
    else:
        files.write(content, output)
