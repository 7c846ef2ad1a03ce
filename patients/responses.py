"""What can happen to a response: it is submitted, closed unfinished, corrected or voided."""

from datetime import datetime
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from candor_base.refusal import Fault, Refusal
from patients import alerts, scores
from patients.models import Response, Visit
from patients.scheduling import reschedule, update_completion
from questionnaires.definition import Answers

Mode, Status = Response.Mode, Response.Status


class Unchanged(Refusal):
    """A correction that would change no answer."""


def begin(visit: Visit, code: str) -> Response:
    """Return the visit's response to an instrument, creating a draft if it has none."""
    version = visit.patient.study.version_of[code]
    fresh = {"version": version, "wording": version.instrument.wording, "mode": Mode.TABLET}
    standing = Response.objects.standing()
    response, _ = standing.get_or_create(visit=visit, instrument_code=code, defaults=fresh)
    response.visit = visit
    return response


def submit(response: Response, *, at: datetime, by: audit.Actor) -> None:
    """Finish and score a response. The caller holds its patient's lock."""
    response.answers = as_submitted(response, response.answers)
    response.given_at = {}
    response.status = Status.SUBMITTED
    response.answered_at, response.received_at = at, timezone.now()
    finalise(response, "response submitted", by=by)


def finalise(response: Response, action: str, *, by: audit.Actor) -> None:
    """Score, save and audit a response, then update its alerts and its visit."""
    scores.set_scores([response])
    response.save()
    _audit(by, action, response, after=response.answers)
    alerts.check(response)
    update_visit(response.visit)


@transaction.atomic
def keep_unfinished(*, response: Response) -> None:
    """Keep a draft whose window has closed as a partial response, scored where possible."""
    lock(response)
    if response.status == Status.DRAFT:
        response.status = Status.PARTIAL
        finalise(response, "response kept unfinished", by=audit.SYSTEM)


@transaction.atomic
def correct(*, response: Response, changes: Answers, reason: str, by: audit.Actor) -> None:
    """Change some answers. Alerts follow at once, and a worker stores the new scores."""
    lock(response)
    if not response.is_counted:
        message = _("This response cannot be edited, because its status is “{status}”.")
        raise Refusal(message.format(status=response.get_status_display()))
    before = response.answers
    after = before | accepted(response, changes)
    if response.status == Status.SUBMITTED:
        after = as_submitted(response, after)
    changed = [code for code in response.instrument.item if before.get(code) != after.get(code)]
    if not changed:
        raise Unchanged(_("No answer was changed."))
    response.answers, response.scores = after, None
    if response.is_unfinished:
        response.given_at |= {code: [timezone.now().timestamp(), None] for code in changed}
    response.save()
    old, new = ({code: answers.get(code) for code in changed} for answers in (before, after))
    _audit(by, "response corrected", response, before=old, after=new, reason=reason)
    alerts.check(response, alerts.CORRECTED)
    response.visit.patient.study.mark_changed()
    scores.wake_scorer()


@transaction.atomic
def void(*, response: Response, reason: str, by: audit.Actor) -> None:
    """Exclude a response from all results. It stays on record, and can be asked again."""
    lock(response)
    if response.status == Status.VOID:
        raise Refusal("This response is voided already.")
    before, response.status = response.status, Status.VOID
    response.save()
    _audit(by, "response voided", response, before=before, reason=reason)
    alerts.check(response, alerts.VOIDED)
    update_visit(response.visit)


def lock(response: Response) -> None:
    response.visit.patient.lock()
    response.refresh_from_db(from_queryset=Response.objects.select_for_update())


def accepted(response: Response, given: Answers) -> Answers:
    """Return the codes to store for these answers, or refuse if any is invalid."""
    codes, faults = validate(response, given)
    if faults:
        raise Refusal(_("These answers cannot be stored:"), faults)
    return codes


def validate(response: Response, given: Answers) -> tuple[Answers, list[Fault]]:
    """Return the codes of the valid answers, and a fault for each invalid one."""
    codes: Answers = {}
    faults = []
    for item, answer in given.items():
        try:
            if item not in response.instrument.item:
                raise ValueError("is not an item of this questionnaire")
            codes[item] = None if answer is None else response.instrument.kind(item).accept(answer)
        except ValueError as error:
            faults.append(Fault(item, str(error)))
    return codes, faults


def unasked(response: Response, given: Answers, others: Answers) -> list[Fault]:
    """Return a fault, at its form field, for each answer given to an item that is not shown."""
    shown = {item.code for item in response.instrument.shown(others | given)}
    message = _("This question is not asked after the other answers given. Remove its answer.")
    hidden = [code for code, answer in given.items() if answer is not None and code not in shown]
    return [Fault(f"item-{code}", message) for code in hidden]


def as_submitted(response: Response, answers: Answers) -> Answers:
    """Return an answer or None for every item shown, and drop the answers to hidden items."""
    return {item.code: answers.get(item.code) for item in response.instrument.shown(answers)}


def update_visit(visit: Visit) -> None:
    """Update a visit from its responses, reschedule its patient, and mark results stale."""
    patient = visit.patient
    visit.refresh_from_db()
    update_completion(visit)
    reschedule(patient)
    patient.study.mark_changed()


def _audit(by: audit.Actor, action: str, response: Response, **details: Any) -> None:
    code, timepoint = response.instrument_code, response.visit.timepoint
    audit.record(by, action, response, instrument=code, timepoint=timepoint, **details)
