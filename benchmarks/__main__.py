from pathlib import Path
from tempfile import TemporaryDirectory

import click

from benchmarks import analysing, scoring

BENCHMARKS = {"analyse": analysing.run, "score": scoring.run}


@click.command()
@click.argument("names", nargs=-1, type=click.Choice(list(BENCHMARKS)))
def main(names: tuple[str, ...]) -> None:
    """Run the benchmarks named, or all of them. The machine should be otherwise idle."""
    click.echo("| Work | Candor | Baseline | Ratio | At most | Holds |\n" + "| --- " * 6 + "|")
    for name in names or BENCHMARKS:
        with TemporaryDirectory() as scratch:
            for each in BENCHMARKS[name](Path(scratch)):
                figures = each.candor, each.baseline, f"{each.ratio:.2f}", each.most_ratio
                cells = each.work, *map(str, figures), "yes" if each.holds else "no"
                click.echo(f"| {' | '.join(cells)} |")


main()
