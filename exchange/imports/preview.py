"""What a worker found in a file, as JSON for the page. It quotes no column that is not matched."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import chain, islice
from typing import Any

from django.utils.translation import gettext

from candor_base.refusal import Refusal
from candor_base.text.prose import written
from exchange.imports.characteristics import unknown_values
from exchange.imports.choices import ABOUT, ITEM
from exchange.imports.labels import Labels
from exchange.imports.matching import Matching
from exchange.imports.rows import Rows
from patients.bulk_enrolment.forms import reword_for_form
from questionnaires.answerfile import first_names
from spreadsheets.cells import shown
from spreadsheets.grid import as_text

MOST_LABELS = 200
OFTEN = 10
"""A problem that comes this many times gets one line, so that it hides no others."""
ROWS_SHOWN, EXAMPLES = 5, 4
# Messages name the options of the command, and the page has a field for each.
CURES = {
    r"name it with --column death_day=NAME for .*": "match it to a row about death below.",
    r"name it with --column died=NAME": "match it to “Died (yes or no)” below",
    r"name it with --column \w+=NAME": "choose its column below",
    r"match it with --\w+ LABEL=\w+": "match it below",
    r"with --site: one of .*": "below",
    r"(has no column for any item of .*)\.": r"\1. Choose the items’ columns below.",
}
# For a value that is often out of place, by the role of its column.
OFTEN_CURES = {
    ITEM: "; if it means no answer, add it to the codes below",
    ABOUT: "; match it below",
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
        "levels": list(islice(_levels(matching), MOST_LABELS)),
        "notes": list(map(_reword_for_page, matching.notes())),
    }


def of_rows(rows: Rows) -> dict[str, Any]:
    """Return the first rows as they were read, for the user to compare with the file."""
    first = list(islice(chain.from_iterable(map(rows.of, rows.of_patient)), ROWS_SHOWN))
    items = list(dict.fromkeys(code for row in first for code in row.answers))
    titles = {code: each.title for code, each in rows.matching.study.protocol.occasions.items()}
    lines: list[Any] = [
        [row.number, row.patient, titles.get(row.timepoint, row.timepoint)]
        + [rows.arms.get(row.patient, "")]
        + [written(row.day) if row.day else ""]
        + [as_text(row.days_since_baseline), _death(rows, row.patient)]
        + [shown(as_text(row.answers.get(code))) for code in items]
        for row in first
    ]
    header = ["Row", "Participant ID", "Timepoint", "Arm", "Date", "Day", "Death", *items]
    for at in (6, 5, 4, 3):  # a column that no row has
        if not any(line[at] for line in lines):
            for line in (header, *lines):
                del line[at]
    notes = list(map(_reword_for_page, rows.notes))
    return {"preview": {"header": header, "lines": lines}, "notes": notes}


def _death(rows: Rows, patient: str) -> str:
    if (death := rows.times.deaths.get(patient)) is None:
        return ""
    when = [written(death.on)] if death.on else []
    when += [] if death.day is None else [gettext("Day {day:g}").format(day=death.day)]
    return ", ".join(when) or gettext("Died")


def of_refusal(refusal: Refusal, found: Mapping[str, Any]) -> dict[str, Any]:
    """Return a refusal's faults for the page. `found` holds the findings made before it."""
    faults = []
    for fault in refusal.faults:
        place = re.fullmatch(r"(?:row (\d+)(?:, |$))?(.*)", fault.place, re.DOTALL)
        row, column = place.groups("") if place else ("", "")
        faults.append([row, column, _reword_for_page(fault.message)])
    faults = faults or [["", "", _reword_for_page(refusal.summary)]]
    roles = {each["column"]: each["role"] for each in found.get("roles", ())}
    lines = list(_group_repeats(faults, roles))
    return {"faults": lines, "listed": len(faults), "total": max(refusal.total, 1)}


def _group_repeats(faults: list[list[str]], roles: Mapping[str, str]) -> Iterator[list[str]]:
    alike = defaultdict(list)
    for fault in faults:
        alike[fault[2]].append(fault)
    for fault in faults:
        _, column, message = fault
        if len(same := alike[message]) < OFTEN:
            yield fault
        elif fault is same[0]:
            rows, columns = ([*dict.fromkeys(filter(None, (f[at] for f in same)))] for at in (0, 1))
            kind = roles.get(column, "").partition(":")[0] + ":"
            cure = OFTEN_CURES.get(kind, "") if " is not one of " in message else ""
            counted = f"{message} ({len(same):,} times){cure}"
            yield [first_names(rows, 3), first_names(columns, 3), counted]


def _levels(matching: Matching) -> Iterator[dict[str, Any]]:
    for about, text, rows in unknown_values(matching):
        key = f"{about.code}:{text}"
        yield {
            "label": key,
            "title": f"{about.label}: {shown(text)}",
            "offered": about.choices,
            "rows": rows,
            "match": matching.choices.levels.get(key),
        }


def _labels(labels: Labels) -> list[dict[str, Any]]:
    return [
        {"label": label, "rows": count, "match": labels.matches[label]}
        for label, count in islice(labels.counts.items(), MOST_LABELS)
    ]


def _reword_for_page(message: str) -> str:
    for option, field in CURES.items():
        message = re.sub(option, field, message)
    return reword_for_form(message)
