"""Raising alerts, in the transaction that stores the answers, and acknowledging them."""

from collections.abc import Iterator
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from accounts import audit, mail, prepared
from accounts.models import Mail, User
from patients.models import Alert, Patient, Response
from questionnaires.differences import share_scale
from spreadsheets.faults import Refusal
from studies.alert_rules import AlertRule
from studies.models import Role

SECOND_THOUGHTS = timedelta(seconds=30)
"""How long the mail about an unfinished form waits, in case the answer was a slip of the finger."""

_alerts_of = prepared.Lookup(lambda pk: Alert.objects.filter(response=pk))


def check(response: Response) -> None:
    """Raise each alert that the response now calls for, once. Imported answers raise none."""
    protocol = response.visit.patient.study.protocol
    instrument = response.scoring_version.instrument
    rules = [rule for rule in protocol.alerts if rule.instrument == response.instrument_code]
    # A rule may name what only a later version has.
    rules = [r for r in rules if r.item in instrument.item or r.scale in instrument.scale]
    if not rules or response.mode == Response.Mode.IMPORT:
        return
    raised = {alert.rule: alert for alert in _alerts_of(response.pk)}
    for known in raised.values():
        known.response = response
    for rule in rules:
        finding, alert = _finding(rule, response), raised.get(rule.key)
        if finding and (alert is None or alert.taken_back):
            alert = alert or Alert(response=response, rule=rule.key)
            alert.about, alert.finding = rule.in_words(instrument), finding
            raised[rule.key] = _raise(alert)
        elif alert and not finding and response.status == Response.Status.DRAFT:
            _take_back(alert)


@transaction.atomic
def acknowledge(*, alert: Alert, note: str, by: User) -> None:
    taken = {"acknowledged_at": timezone.now(), "acknowledged_by": by, "note": note}
    if not Alert.objects.filter(pk=alert.pk, acknowledged_at=None).update(**taken):
        alert.refresh_from_db()
        raise Refusal(f"{alert.acknowledged_by} has acknowledged this already: {alert.note}")
    audit.record(by, "alert acknowledged", alert, about=alert.about, reason=note)


def _finding(rule: AlertRule, response: Response) -> str | None:
    instrument = response.scoring_version.instrument
    if rule.item:
        return rule.on_answers(instrument, response.answers)
    score = _score(response, rule)
    if score is None:
        return None
    baseline = next(_baseline_scores(response, rule), None) if rule.worse_by else None
    return rule.on_score(instrument, score, baseline)


def _score(response: Response, rule: AlertRule) -> float | None:
    score: float | None = (response.scores or {}).get(rule.scale, {}).get("value")
    return score


def _baseline_scores(response: Response, rule: AlertRule) -> Iterator[float]:
    """The patient's scores on this scale at the timepoints of the baseline phase, in order."""
    patient = response.visit.patient
    instrument, counted = response.scoring_version.instrument, Response.objects.counted()
    earlier = counted.filter(visit__patient=patient, instrument_code=response.instrument_code)
    at = {
        each.visit.timepoint: each
        for each in earlier.select_related("visit", "version", "scored_with")
        if share_scale(each.scoring_version.instrument, instrument, rule.scale or "")
    }
    for code, occasion in patient.study.protocol.occasions.items():
        is_baseline = occasion.timepoint.phase == "baseline" and code in at
        if code == response.visit.timepoint:
            return
        if is_baseline and (score := _score(at[code], rule)) is not None:
            yield score


def _raise(alert: Alert) -> Alert:
    alert.taken_back, alert.raised_at = False, timezone.now()
    alert.save()
    audit.record(audit.SYSTEM, "alert raised", alert, about=alert.about, finding=alert.finding)
    alert.mails.add(*_mails_about(alert.response))
    return alert


def _take_back(alert: Alert) -> None:
    if Alert.objects.open().filter(pk=alert.pk).update(taken_back=True):
        audit.record(audit.PATIENT, "alert taken back", alert, about=alert.about)
        still_open = alert.response.alerts.open()
        mail.cancel(alert.mails.exclude(alerts__in=still_open))


def _mails_about(response: Response) -> list[Mail]:
    """One to each clinician, however many alerts the response raises while it waits to go."""
    waiting = Mail.objects.filter(alerts__response=response, state=Mail.State.QUEUED)
    if found := list(waiting.distinct()):
        return found
    patient = response.visit.patient
    delay = SECOND_THOUGHTS if response.status == Response.Status.DRAFT else timedelta()
    return [
        Mail.objects.create(
            to=address,
            subject="A patient’s answers need your attention",
            body=(
                "A patient in one of your studies has given answers that meet an alert rule.\n\n"
                f"Sign in to see who, and to acknowledge it:\n{settings.URL}{reverse('alerts')}\n"
            ),
            not_before=timezone.now() + delay,
            study_id=patient.study_id,
            site_id=patient.site_id,
        )
        for address in _addresses(patient)
    ]


def _addresses(patient: Patient) -> set[str]:
    """The site's clinicians or, where it has none, the study's administrators."""
    here = patient.study.memberships.filter(Q(site=None) | Q(site=patient.site_id))
    emails = here.filter(user__is_active=True).values_list("user__email", flat=True)
    return set(emails.filter(role=Role.CLINICIAN) or emails.filter(role=Role.ADMINISTRATOR))
