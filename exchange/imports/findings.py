"""What a worker found in a file, as JSON for the page. It quotes no column that is not matched."""

import re
from itertools import chain, islice
from typing import Any

from exchange.imports.labels import Labels
from exchange.imports.matching import Matching
from exchange.imports.rows import Rows
from patients.intake.forms import for_the_form
from spreadsheets.cells import shown
from spreadsheets.faults import Refusal
from spreadsheets.grid import as_text

MOST_LABELS = 200
ROWS_SHOWN, EXAMPLES = 5, 4
# Messages name the options of the command, and the page has a field for each.
CURES = {
    r"name it with --column \w+=NAME": "choose its column below",
    r"match it with --\w+ LABEL=\w+": "match it below",
    r"with --site: one of .*": "below",
}


def of_matching(matching: Matching) -> dict[str, Any]:
    columns, roles = matching.columns, []
    for role, title in columns.roles.items():
        column = columns.of.get(role, "")
        texts = matching.table.categorical[column].cat.categories if column else ()
        examples = list(islice(map(shown, filter(None, texts)), EXAMPLES))
        roles.append({"role": role, "title": title, "column": column, "examples": examples})
    return {
        "rows": len(matching.table.categorical),
        "columns": columns.names,
        "roles": roles,
        "timepoints": _labels(matching.timepoints),
        "arms": _labels(matching.arms),
        "notes": list(map(_for_the_page, matching.notes())),
    }


def of_rows(rows: Rows) -> dict[str, Any]:
    """The first rows as they were understood, for the user to hold against the file."""
    first = list(islice(chain.from_iterable(map(rows.of, rows.of_patient)), ROWS_SHOWN))
    items = list(dict.fromkeys(code for row in first for code in row.answers))
    lines: list[Any] = [
        [row.number, row.patient, row.timepoint, rows.arms.get(row.patient, "")]
        + [f"{row.day.day} {row.day:%b %Y}" if row.day else ""]
        + [shown(as_text(row.answers.get(code))) for code in items]
        for row in first
    ]
    header = ["Row", "Study ID", "Timepoint", "Arm", "Date", *items]
    for at in (4, 3):  # a date or an arm that no row has
        if not any(line[at] for line in lines):
            for line in (header, *lines):
                del line[at]
    notes = list(map(_for_the_page, rows.notes))
    return {"preview": {"header": header, "lines": lines}, "notes": notes}


def of_refusal(refusal: Refusal) -> dict[str, Any]:
    faults = []
    for fault in refusal.faults:
        place = re.fullmatch(r"(?:row (\d+)(?:, |$))?(.*)", fault.place, re.DOTALL)
        row, column = place.groups("") if place else ("", "")
        faults.append([row, column, _for_the_page(fault.message)])
    faults = faults or [["", "", _for_the_page(refusal.summary)]]
    return {"faults": faults, "total": max(refusal.total, 1)}


def _labels(labels: Labels) -> list[dict[str, Any]]:
    return [
        {"label": label, "rows": count, "match": labels.matches[label]}
        for label, count in islice(labels.counts.items(), MOST_LABELS)
    ]


def _for_the_page(message: str) -> str:
    for option, field in CURES.items():
        message = re.sub(option, field, message)
    return for_the_form(message)
