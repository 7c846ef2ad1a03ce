"""Raising, retracting and acknowledging alerts, in the transaction that changes the record."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import User
from candor_base.refusal import Refusal
from patients.alerts import mail
from patients.alerts.matching import Finding, findings, is_baseline
from patients.models import Alert, Patient, Response
from studies.alert_rules import AlertRule


@dataclass(frozen=True)
class Cause:
    """What made Candor check the alerts."""

    # The reason on an alert that this retracts, and the reason if this happened to its baseline.
    words: str
    words_of_baseline: str = ""
    # False if it affects many earlier answers. One mail then covers all the alerts at a site.
    is_news: bool = True
    # False if no answer has changed. An alert then stays acknowledged though its figure changes.
    changes_answers: bool = True


TAPPED = Cause("The answer was changed before the form was finished.")
ANSWERED = Cause("Later answers replaced these.", "New baseline answers were received.")
CORRECTED = Cause("The answers were corrected.", "The baseline answers were corrected.")
VOIDED = Cause("The response was voided.", "The baseline response was voided.")
IMPORTED = Cause("A baseline was imported.", is_news=False, changes_answers=False)
RESCORED = Cause("The scoring was changed.", is_news=False, changes_answers=False)
AMENDED = Cause("The protocol was amended.", is_news=False, changes_answers=False)
UPGRADED = Cause("The record has changed since the alert was raised.", is_news=False)
RULE_REMOVED = "An amendment removed or changed this rule."


def check(response: Response, cause: Cause | None = None) -> None:
    """Raise an alert for each rule that a response meets, and retract those no longer met.

    If it is a baseline, the patient's other responses are checked too. The response need not be
    saved yet. The caller holds the patient's lock.
    """
    patient, code = response.visit.patient, response.instrument_code
    rules = [rule for rule in patient.study.protocol.alerts if rule.instrument == code]
    if not rules:
        return
    is_draft = response.status == Response.Status.DRAFT
    cause = cause or (TAPPED if is_draft else ANSWERED)
    others = []
    if not is_draft and any(rule.worse_by for rule in rules):
        others = _responses_of(patient, [code], but=response.pk)
    _update(response, rules, others, Alert.objects.filter(response=response.pk), cause)
    if others and is_baseline(patient.study, response.visit.timepoint):
        cause = replace(cause, words=cause.words_of_baseline or cause.words)
        raised = list(Alert.objects.filter(response__in=others))
        for other in others:
            _update(other, rules, [response, *others], raised, cause)


def check_patient(patient: Patient, cause: Cause) -> None:
    """Check all of a patient's responses. The caller holds the patient's lock."""
    rules = patient.study.protocol.alerts
    theirs = Alert.objects.filter(response__visit__patient=patient).select_related("response")
    raised = list(theirs)
    codes = {rule.instrument for rule in rules} | {a.response.instrument_code for a in raised}
    responses = _responses_of(patient, codes)
    for code in sorted(codes):
        alike = [each for each in responses if each.instrument_code == code]
        for response in alike:
            _update(response, [r for r in rules if r.instrument == code], alike, raised, cause)


@transaction.atomic
def acknowledge(*, alert: Alert, note: str, by: User) -> None:
    """Record what a clinician did. The note is kept even if the alert was just retracted."""
    alert.response.visit.patient.lock()
    taken = {"acknowledged_at": timezone.now(), "acknowledged_by": by, "note": note}
    if not Alert.objects.filter(pk=alert.pk, acknowledged_at=None).update(**taken):
        alert.refresh_from_db()
        message = _("{who} has acknowledged this already: {note}")
        raise Refusal(message.format(who=alert.acknowledged_by, note=alert.note))
    audit.record(by, "alert acknowledged", alert, about=alert.about, reason=note)


def _responses_of(patient: Patient, codes: Collection[str], but: int = 0) -> list[Response]:
    found = Response.objects.filter(visit__patient=patient, instrument_code__in=codes)
    found = found.exclude(pk=but).select_related("visit", "version", "scored_with")
    responses = list(found.order_by("pk"))
    for response in responses:
        response.visit.patient = patient
    return responses


def _update(
    response: Response,
    rules: Collection[AlertRule],
    others: Collection[Response],
    raised: Iterable[Alert],
    cause: Cause,
) -> None:
    """Leave the response with one current alert for each rule that it meets, and no other."""
    met = findings(response, rules, others)
    own = [alert for alert in raised if alert.response_id == response.pk]
    for alert in own:
        alert.response = response
    standing = {alert.rule: alert for alert in own if not alert.taken_back}
    unseen = {alert.rule: alert for alert in own if alert.taken_back and not alert.acknowledged_at}
    for key, finding in met.items():
        known = standing.get(key)
        if known is None:
            _raise(unseen.get(key) or Alert(response=response, rule=key), finding, cause)
        elif known.finding != finding.found and known.acknowledged_at and cause.changes_answers:
            # The clinician acknowledged another figure than the one on record.
            _retract(known, f"{cause.words} A new alert replaces this one.")
            _raise(Alert(response=response, rule=key), finding, cause)
        elif (known.about, known.finding) != (finding.about, finding.found):
            _reword(known, finding, cause)
    for key, alert in standing.items():
        if key not in met:
            _retract(alert, _reason_to_retract(alert, rules, cause))


def _reason_to_retract(alert: Alert, rules: Collection[AlertRule], cause: Cause) -> str:
    if alert.response.status == Response.Status.VOID:
        return VOIDED.words
    return cause.words if any(rule.key == alert.rule for rule in rules) else RULE_REMOVED


def _raise(alert: Alert, finding: Finding, cause: Cause) -> None:
    alert.about, alert.finding, alert.raised_at = finding.about, finding.found, timezone.now()
    alert.taken_back, alert.taken_back_at, alert.taken_back_because = False, None, ""
    alert.save()
    audit.record(audit.SYSTEM, "alert raised", alert, about=alert.about, finding=alert.finding)
    mail.announce(alert, is_news=cause.is_news)


def _reword(alert: Alert, finding: Finding, cause: Cause) -> None:
    change = {"about": finding.about, "before": alert.finding, "after": finding.found}
    alert.about, alert.finding = finding.about, finding.found
    alert.save(update_fields=["about", "finding"])
    audit.record(audit.SYSTEM, "alert updated", alert, reason=cause.words, **change)


def _retract(alert: Alert, why: str) -> None:
    alert.taken_back, alert.taken_back_at, alert.taken_back_because = True, timezone.now(), why
    alert.save(update_fields=["taken_back", "taken_back_at", "taken_back_because"])
    by = audit.PATIENT if why == TAPPED.words else audit.SYSTEM
    audit.record(by, "alert taken back", alert, about=alert.about, reason=why)
    mail.cancel(alert)
