"""The data behind a report, as the files from which `candor analyse` computes it again."""

import io
import zipfile

import pandas as pd

from analytics.dataset import Dataset
from analytics.plan import SINGLE_COLUMNS, Described, Plan
from spreadsheets.writing import csv_bytes

README = """\
The data behind this report. No names, dates or free text are in it.

answers.csv      A row for each response, with the measures that the plan names
attendance.csv   What became of each form that the protocol asks for
cohorts.csv      Who is in each cohort
deaths.csv       Each death and its day, if deaths are recorded
instrument.yaml  The instrument's definition
plan.yaml        The analysis plan

To compute the statistics again:

    candor analyse instrument.yaml answers.csv --plan plan.yaml

That command reads answers.csv alone. So it lacks the cohorts' columns of Table 1 and the reasons
for missing forms, and it counts as skipped any item that an earlier version did not ask. It knows
of no death that lacks a day, or whose patient has no response. Endpoints on other questionnaires
are left out, so a correction for multiple tests is over this questionnaire's alone.
"""


def archive(dataset: Dataset, plan: Plan) -> bytes:
    instrument = dataset.instrument
    free_text = {code: None for code in instrument.item if instrument.kind(code).text}
    answers = dataset.answers.assign(**free_text)
    rows, deaths = dataset.rows.drop(columns="date", errors="ignore"), dataset.deaths
    if deaths is not None:
        rows = rows.assign(death_day=deaths.reindex(rows["patient"]).to_numpy())
    taken = {*rows.columns, *instrument.item}
    named = {name for _, name in plan.named_columns()} - taken
    measures = dataset.variables.filter(sorted(named))
    tables = {
        "answers.csv": pd.concat([rows, measures, answers], axis=1),
        "attendance.csv": dataset.attendance,
        "cohorts.csv": dataset.cohorts.astype(int).rename_axis("patient").reset_index(),
    }
    if deaths is not None:
        tables["deaths.csv"] = deaths.rename("death_day").rename_axis("patient").reset_index()
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as files:
        files.writestr("README.txt", README)
        files.writestr("instrument.yaml", instrument.to_yaml())
        files.writestr("plan.yaml", _for_the_file(dataset, plan, tables["answers.csv"]).to_yaml())
        for name, table in tables.items():
            files.writestr(name, csv_bytes(table))
    return content.getvalue()


def _for_the_file(dataset: Dataset, plan: Plan, answers: pd.DataFrame) -> Plan:
    """Return the study's plan, with the details that are needed to analyse its data as a file."""
    own = plan.model_copy(
        update={"endpoints": tuple(each for each, _ in plan.endpoints_on(dataset.instrument))}
    )
    keys = Plan.model_fields.keys() - {*SINGLE_COLUMNS, "baseline", "endpoints"}
    stated = {key: value for key, value in plan.to_data().items() if key in keys}
    if own.endpoints:
        stated["endpoints"] = own.to_data()["endpoints"]
    if dataset.baseline in dataset.timepoints:
        stated["baseline"] = dataset.baseline
    if "death_day" in answers:
        stated |= {"day": "day", "death_day": "death_day"}
    timepoints = [*dataset.timepoints, *dataset.expected, *(t for _, t in plan.named_timepoints())]
    columns = {
        name: Described(label=about.label, higher_is=about.higher_is, levels=tuple(about.levels))
        for name, about in dataset.described.items()
        if name in answers
    }
    return Plan.model_validate(
        stated
        | {key: key for key in ("day", "seconds", "helped") if answers[key].notna().any()}
        | {
            "timepoints": list(dict.fromkeys(timepoints)),
            "titles": {t: title for t, title in dataset.titles.items() if t in timepoints},
            "expected": dataset.expected,
            "columns": columns,
        }
    )
