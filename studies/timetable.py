"""Every visit of every patient in a file, with no database. See docs/files.md."""

from datetime import date
from typing import Any

import pandas as pd

from candor_base.refusal import suggestion
from spreadsheets.cells import Order
from studies.patientfile import PatientFile
from studies.protocol import ENROLLED, Protocol
from studies.windows import schedule, status

COLUMNS = ["patient", "timepoint", "opens", "target", "closes", "status"]


def timetable(
    protocol: Protocol, data: bytes, *, name: str, on: date, order: Order | None, **reading: Any
) -> tuple[pd.DataFrame, list[str]]:
    """Return the visits with their status on that day, and notes of what was assumed."""
    answers = {f"answered {code}": code for code in protocol.occasions}
    dated = [ENROLLED, *protocol.dated_events, "left", *answers]
    columns = dict.fromkeys(["patient", "arm", "cohorts", *dated], ())
    file = PatientFile(data, name=name, protocol=protocol, columns=columns, **reading)
    notes = [*file.notes, *_absent(file)]
    ids, arms, cohorts, days = file.ids(), file.arms(), file.cohorts(), file.days(dated, order)
    file.refuse_faults(f"{name} does not fit the protocol {protocol.code}:")

    everyone = {cohort.code for cohort in protocol.cohorts if cohort.who == "everyone"}
    visits = []
    for row, had in days.items():
        answered = {answers[key]: day for key, day in had.items() if key in answers}
        for occasion, window in schedule(
            protocol, arm=arms[row], cohorts=cohorts[row] | everyone, events=had, answered=answered
        ):
            done = answered.get(occasion.code, date.max) <= on
            ends = (window.opens, window.target, window.closes) if window else ("", "", "")
            state = status(window, on=on, done=done, left=had.get("left"))
            visits.append([ids[row], occasion.code, *map(str, ends), state.value])
    return pd.DataFrame(visits, columns=COLUMNS), notes


def _absent(file: PatientFile) -> list[str]:
    """Note events with no column. Refuse if all are missing, or one seems to be misspelt."""
    protocol = file.protocol
    events = protocol.used_events
    absent = [event for event in events if event not in file.heading]
    needed = absent if absent == events else [e for e in absent if suggestion(e, file.unread)]
    file.need("patient", *(["arm"] if protocol.arms else []), *needed)
    notes = [f"There is no column {event}, so nobody has that date yet." for event in absent]
    some = [cohort.code for cohort in protocol.cohorts if cohort.who != "everyone"]
    if some and "cohorts" not in file.heading:
        notes.append(f"There is no column cohorts, so nobody is in {' or '.join(some)}.")
    return notes
