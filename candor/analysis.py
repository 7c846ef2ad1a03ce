import os
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path
from typing import Any, Literal

from analytics.answerfile import other_instruments, read_dataset
from analytics.plan import Plan
from analytics.report.front_matter import About
from analytics.report.kinds import REPORTS
from candor import inputs
from candor.result import Result
from questionnaires.definition import Instrument
from spreadsheets.cells import Order
from spreadsheets.table import Mark


def analyse(
    data: inputs.Data,
    instrument: inputs.FilePath | Instrument,
    *,
    report: Literal["validation", "outcomes"] = "validation",
    plan: Mapping[str, Any] | inputs.FilePath | None = None,
    title: str | None = None,
    stand_in: bool = False,
    dates: Order | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    decimal: Mark | None = None,
    on_note: inputs.OnNote | None = None,
) -> Result:
    """Analyse answers to a questionnaire.

    Args:
        data: A DataFrame, or a CSV, Excel, SPSS or Stata file, with a row for each patient and
            timepoint and a column for each item.
        instrument: A built-in code, such as "qlq-c30", or the path of a definition.
        report: "validation" for how well the questionnaire measures, or "outcomes" for how the
            patients did.
        plan: The keys of an analysis plan, or the path of one in YAML. See docs/plans.md.
        title: The report's title. By default, the questionnaire's name.
        stand_in: State in the report that patients read placeholder text.
        dates, encoding, sheet, decimal: Settle what a file leaves open.
        on_note: Is called with each note on what was assumed. By default, notes are warnings.

    Raises:
        Refusal: The input cannot be used. It lists each fault with its place.
    """
    inputs.check_option("report", report, REPORTS)
    inputs.check_option("dates", dates, (None, "dmy", "mdy"))
    inputs.check_option("decimal", decimal, (None, ".", ","))
    definition = inputs.load_instrument(instrument)
    checked_plan, folder = _load_plan(plan)
    content, name = inputs.load_data(data, keep_empty_rows=False)
    source = Path(name).name
    dataset = read_dataset(
        definition,
        content,
        name=source,
        plan=checked_plan,
        dates=dates,
        encoding=encoding,
        sheet=sheet,
        decimal=decimal,
        anonymous=True,
    )
    dataset = other_instruments.with_other_instruments(
        dataset, checked_plan, folder, encoding=encoding, decimal=decimal
    )
    inputs.give_notes(dataset.notes, on_note)
    about = About(title or definition.name, source, datetime.now().astimezone(), stand_in)
    paths = [Path(each) for each in (data, instrument, plan) if isinstance(each, str | os.PathLike)]
    paths += other_instruments.paths(checked_plan, folder)
    return Result(report, dataset, checked_plan, about, read_from=paths)


def _load_plan(plan: Mapping[str, Any] | inputs.FilePath | None) -> tuple[Plan, Path]:
    if isinstance(plan, str | os.PathLike):
        path = Path(plan).expanduser()
        return Plan.from_file(path), path.parent
    return Plan.from_data(
        dict(plan) if isinstance(plan, Mapping) else plan, name="The plan"
    ), Path()
