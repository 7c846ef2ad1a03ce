"""Building a response from a row, and comparing it with one that is stored."""

from collections.abc import Mapping

from django.utils import timezone

from exchange.imports.rows import Row
from patients import responses
from patients.models import Response, Visit
from questionnaires.definition import Answers
from questionnaires.kinds import Code
from questionnaires.models import InstrumentVersion
from spreadsheets.cells import shown
from spreadsheets.grid import as_text, tidy

Status = Response.Status


def response_from(
    row: Row, visit: Visit, stand_in: bool, scored_with: Mapping[int, InstrumentVersion]
) -> Response:
    """Build an unsaved, unscored response. A row with no answers is missed by default.

    `scored_with` has the study's corrections of scoring, by the key of the version answered.
    """
    facts = {"wording": Response.Wording.PUBLISHED, "status": Status.MISSED} | row.facts
    response = Response(
        visit=visit,
        version=row.version,
        instrument_code=row.version.code,
        mode=Response.Mode.IMPORT,
        received_at=timezone.now(),
        day=row.days_since_baseline,
        **facts,
    )
    if stand_in:
        response.wording = Response.Wording.STAND_IN
    response.scored_with = scored_with.get(row.version.pk, response.scored_with)
    if response.scored_with_id == row.version.pk:
        response.scored_with = None
    answers = given(row.answers)
    if answers and response.status == Status.MISSED:
        response.status = Status.SUBMITTED
    if response.status == Status.SUBMITTED:
        response.answers = responses.as_submitted(response, answers) | answers
    elif response.status == Status.PARTIAL:
        response.answers = dict.fromkeys(row.skipped) | answers
    if response.is_counted and row.day:
        response.answered_at = visit.patient.site.noon(row.day)
    return response


def given(answers: Answers) -> Answers:
    return {code: answer for code, answer in answers.items() if answer is not None}


def difference(row: Row, response: Response, stored: Response) -> tuple[str | None, str] | None:
    """Return the first item that differs (None for the date), and its stored value in words.

    Only what the file has a column for is compared.
    """
    if response.answers != stored.answers:
        ours, theirs = _counted(response), _counted(stored)
        for code in row.answers:
            if _as_cell(ours.get(code)) != (there := _as_cell(theirs.get(code))):
                return code, f"which has {shown(there) or 'no answer'} here"
    if response.answered_at and stored.answered_at:
        day = response.visit.patient.site.day(stored.answered_at)
        if day != row.day:
            return None, f"which was answered on {day}"
    return None


def _counted(response: Response) -> Answers:
    return responses.as_submitted(response, response.answers)


def _as_cell(answer: Code | None) -> str:
    """Write an answer as text, as it would be read back from any file."""
    return tidy(as_text(answer))
