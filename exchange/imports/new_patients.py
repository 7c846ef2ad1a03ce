"""Building the patients that an import enrols, who have no name, consent or events."""

from exchange.imports.rows import Row
from patients.models import Patient, Visit
from patients.scheduling import new_visit
from studies.models import Site, Study
from studies.parts import Occasion
from studies.windows import Window, schedule


def patient(
    study: Study, site: Site, arm: str, about: dict[str, str | float], rows: list[Row]
) -> Patient:
    """Build an unsaved patient. Their rows decide their cohorts, and none is drawn at random."""
    protocol = study.protocol
    cohorts = [cohort.code for cohort in protocol.cohorts if cohort.who == "everyone"]
    for row in rows:
        occasion = protocol.occasions.get(row.timepoint)
        if occasion and len(occasion.timepoint.cohorts) == 1:
            cohorts += occasion.timepoint.cohorts
    spoken = (row.facts.get("language") for row in rows)
    return Patient(
        study=study,
        site=site,
        code=rows[0].patient,
        arm=arm,
        cohorts=list(dict.fromkeys(cohorts)),
        characteristics=about,
        language=next((tag for tag in spoken if tag in protocol.languages), protocol.languages[0]),
    )


def visits(patient: Patient, rows: list[Row]) -> list[Visit]:
    """Build the protocol's visits, and an unscheduled one for each row at any other timepoint."""
    found = [new_visit(patient, occasion, window) for occasion, window in _schedule(patient, [])]
    for row in rows:
        if row.timepoint not in patient.study.protocol.occasions:
            visit = Visit(patient=patient, timepoint=row.timepoint, scheduled=False)
            visit.instruments = [row.version.code]
            visit.window = Window(row.day, row.day, row.day) if row.day else None
            found.append(visit)
    return found


def place_followers(patient: Patient, visits: list[Visit]) -> None:
    """Set the windows of visits that are scheduled from the day that another was answered."""
    windows = {occasion.code: window for occasion, window in _schedule(patient, visits) if window}
    for visit in visits:
        if visit.timepoint in windows:
            visit.window = windows[visit.timepoint]


def _schedule(patient: Patient, visits: list[Visit]) -> list[tuple[Occasion, Window | None]]:
    answered = {visit.timepoint: visit.answered_on for visit in visits if visit.answered_on}
    protocol, arm, cohorts = patient.study.protocol, patient.arm, patient.cohorts
    return list(schedule(protocol, arm=arm, cohorts=cohorts, events={}, answered=answered))
