from collections.abc import Callable
from pathlib import Path
from typing import Any, Literal, TypedDict, TypeVar

import click

from analytics.report.formats import FORMATS

Command = TypeVar("Command", bound=Callable[..., Any])

# Whoever reads the file says what is wrong with it.
FILE = click.Path(path_type=Path, readable=False)

host = click.option(
    "--host", default="127.0.0.1", show_default=True, help="Use 0.0.0.0 to let tablets connect."
)
port = click.option("--port", type=click.IntRange(1, 65535), default=8000, show_default=True)

plan = click.option("--plan", "plan_file", type=FILE, help="An analysis plan, in YAML.")
stand_in = click.option(
    "--stand-in", is_flag=True, help="State that patients read placeholder text."
)
dates = click.option(
    "--dates", type=click.Choice(["dmy", "mdy"]), help="The order of day and month."
)
format = click.option(
    "--format",
    type=click.Choice(list(FORMATS), case_sensitive=False),
    help="By default, the output file's extension, or csv.",
)
report = click.option(
    "--report",
    type=click.Choice(["validation", "outcomes"], case_sensitive=False),
    default="validation",
    show_default=True,
    help="How well the questionnaire measures, or how the patients did.",
)
output = click.option(
    "--output", "-o", type=FILE, help="Write to this file, not to standard output."
)
encoding = click.option(
    "--encoding", metavar="NAME", help="The encoding of a CSV, such as windows-1252."
)


class Reading(TypedDict):
    """What `reading` passes to a command, as the readers of files take it."""

    encoding: str | None
    sheet: str | None
    decimal: Literal[".", ","] | None


def reading(command: Command) -> Command:
    """Add the options that settle a file's encoding, sheet and decimal mark."""
    sheet = click.option(
        "--sheet", metavar="NAME", help="The sheet of a workbook that holds the answers."
    )
    decimal = click.option(
        "--decimal",
        type=click.Choice(["point", "comma"]),
        callback=lambda context, option, name: {"point": ".", "comma": ","}.get(name),
        help="The decimal mark, as in 1,234.",
    )
    return encoding(sheet(decimal(command)))
