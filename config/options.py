"""Options that several commands share."""

import click

host = click.option(
    "--host", default="127.0.0.1", show_default=True, help="0.0.0.0 lets tablets connect."
)
port = click.option("--port", type=click.IntRange(1, 65535), default=8000, show_default=True)
