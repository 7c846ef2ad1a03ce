import io
import pkgutil
import sys
from importlib import import_module

import click

from candor.cli import commands
from candor_base.refusal import Refusal


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="candor-epro", prog_name="Candor")
def candor() -> None:
    """Collect, score and report patient-reported outcomes."""


for module in pkgutil.iter_modules(commands.__path__):
    candor.add_command(import_module(f"{commands.__name__}.{module.name}").command)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        candor(prog_name="candor")
    except Refusal as refusal:
        sys.exit(str(refusal))
    except Exception as error:
        from candor_base.outages import outage

        if words := outage(error):
            sys.exit(f"{words} The command stopped.\n  {error}")
        raise
