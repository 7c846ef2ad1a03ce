from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from benchmarks import (
    analysing,
    browsing,
    bulk,
    calibration,
    endpoints,
    histories,
    importing,
    loading,
    saving,
    saving_under_load,
    scoring,
)
from benchmarks.installing import HospitalStack, Stack
from benchmarks.measuring import Comparison

ON_FILES: dict[str, Callable[[], Iterator[Comparison]]] = {
    "analyse": analysing.run,
    "score": scoring.run,
    "calibration": calibration.run,
    "endpoints": endpoints.run,
    "histories": histories.run,
}
ON_A_DATABASE: dict[str, Callable[[Stack], Iterator[Comparison]]] = {
    "save": saving.run,
    "crowd": saving_under_load.run,
    "import": importing.run,
    "load": loading.run,
    "pages": browsing.run,
    "bulk": bulk.run,
}
STACKS = {"sqlite": Stack, "postgresql": HospitalStack}


@click.command()
@click.argument("names", nargs=-1, type=click.Choice([*ON_FILES, *ON_A_DATABASE]))
@click.option("--database", type=click.Choice(list(STACKS)), help="Only this one, and not both.")
def main(names: tuple[str, ...], database: str | None) -> None:
    """Run the benchmarks named, or all of them. The machine should be otherwise idle."""
    if runs := [run for name, run in ON_FILES.items() if name in names or not names]:
        _print("Without a server", (row for run in runs for row in run()))
    if stacked := [run for name, run in ON_A_DATABASE.items() if name in names or not names]:
        for kind in [database] if database else STACKS:
            with TemporaryDirectory() as scratch, (stack := STACKS[kind](Path(scratch))).servers:
                _print(f"On {stack.name}", (row for run in stacked for row in run(stack)))


def _print(heading: str, rows: Iterator[Comparison]) -> None:
    click.echo(f"\n| {heading} | Candor | Baseline | Ratio | Target | Holds |\n{'| --- ' * 6}|")
    for row in rows:
        click.echo(row)


main()
