from collections.abc import Collection
from pathlib import Path
from typing import Literal, Unpack

import click

from candor.cli import options
from candor.cli.output import progress_bar, show_notes
from candor.operations import startup
from candor_base.refusal import Refusal, suggestion

Pairs = tuple[str, ...]


@click.command("import")
@click.argument("study_code", metavar="STUDY")
@click.argument("instrument")
@click.argument("file", type=options.FILE)
@options.plan
@click.option("--site", metavar="CODE", help="The site of new patients, if the file has none.")
@click.option(
    "--column",
    metavar="WHAT=NAME",
    multiple=True,
    help="Name a column, as in patient=ID, q1=Dry, day=Days, death_day=Death or death_date=DOD.",
)
@click.option(
    "--timepoint",
    metavar="LABEL=CODE",
    multiple=True,
    help="Match a label of the file to a timepoint. With no CODE, leave its rows out.",
)
@click.option(
    "--arm", metavar="LABEL=ARM", multiple=True, help="Match a label of the file to an arm."
)
@click.option("--missing", metavar="9,99", multiple=True, help="Codes that mean no answer.")
@click.option(
    "--answers", type=click.Choice(["codes", "labels"]), help="Whether numbers are codes or labels."
)
@click.option("--check", is_flag=True, help="Say what would be stored, and store nothing.")
@options.stand_in
@options.dates
@options.reading
def command(
    *,
    study_code: str,
    instrument: str,
    file: Path,
    plan_file: Path | None,
    site: str | None,
    column: Pairs,
    timepoint: Pairs,
    arm: Pairs,
    missing: tuple[str, ...],
    answers: Literal["codes", "labels"] | None,
    check: bool,
    stand_in: bool,
    dates: Literal["dmy", "mdy"] | None,
    **reading: Unpack[options.Reading],
) -> None:
    """Store answers that were collected elsewhere.

    FILE is CSV, Excel, SPSS, Stata or a REDCap export, with a row for each patient and timepoint
    and a column for each item. New patients are enrolled. If any row has a fault, nothing is
    stored.
    """
    startup.open_database()

    from accounts import audit
    from analytics.plan import Plan
    from exchange.imports.choices import ABOUT, ITEM, ROLES, Choices
    from exchange.imports.matching import Matching
    from exchange.imports.rows import Rows
    from exchange.imports.storing import check_answers, import_answers
    from patients import similar_ids
    from spreadsheets.limits import read_file
    from studies import lookup

    study = lookup.study_called(study_code)
    version, protocol = lookup.version_called(study, instrument), study.protocol
    plan = Plan.from_file(plan_file) if plan_file else Plan()
    roles = {each.code: ABOUT + each.code for each in protocol.characteristics}
    roles |= {code: ITEM + code for code in version.instrument.item}
    roles |= {role: role for role in (*roles.values(), *ROLES)}
    named = {key: name for key, name in plan.named_columns() if key in ROLES}
    for what, name in _pairs("--column", column, first=True).items():
        named[roles[_known("--column", what, roles)]] = name
    timepoints, arms = _pairs("--timepoint", timepoint), _pairs("--arm", arm)
    for code in filter(None, timepoints.values()):
        _known("--timepoint", code, protocol.occasions)
    for code in filter(None, arms.values()):
        _known("--arm", code, protocol.arms)
    choices = Choices(
        columns=named,
        timepoints=timepoints,
        arms=arms,
        missing=[*plan.missing, *(c for codes in missing for c in codes.split(",") if c.strip())],
        written_as=answers,
        dates=dates,
        site=lookup.site_called(study, site).code if site else "",
        stand_in=stand_in,
        **reading,
    )
    with progress_bar("Reading"):
        rows = Rows(Matching(study, version, read_file(file), file.name, choices))
    show_notes([*rows.notes, *similar_ids.warnings(study, rows.of_patient)])
    sites, by = list(study.sites.all()), audit.command_line()
    with progress_bar("Checking" if check else "Importing") as progress:
        if check:
            tally = check_answers(rows, sites, progress)
        else:
            tally = import_answers(rows=rows, sites=sites, by=by, progress=progress)
    for what, count in tally.items():
        click.echo(f"{what.capitalize()}: {count:,}")
    show_notes(["This was a check, and nothing was stored."] if check else [])


def _pairs(option: str, given: Pairs, *, first: bool = False) -> dict[str, str]:
    """Parse options of the form A=B. The file's own word, second if `first`, may contain `=`."""
    if faulty := [pair for pair in given if "=" not in pair]:
        raise Refusal(f"{option} takes two names with = between them, and not {faulty[0]}.")
    split = (pair.split("=", 1) if first else pair.rsplit("=", 1) for pair in given)
    return {left.strip(): right.strip() for left, right in split}


def _known(option: str, name: str, known: Collection[str]) -> str:
    if name not in known:
        raise Refusal(f"{option}: the study has no {name}{suggestion(name, known)}.")
    return name
