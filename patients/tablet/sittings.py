"""Starting a sitting, putting it on a device, and ending it."""

from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from candor_base import tokens
from candor_base.confirmations import is_stale
from candor_base.refusal import Refusal
from patients import responses
from patients.models import Identity, Link, Patient, Response, Sitting, Tablet, Visit
from patients.tablet import preferences
from patients.tablet.preferences import CHOSEN, NO_CHOICES, Choices, apply_choices
from studies import placeholders
from studies.models import Site

MOST_WRONG_YEARS = 3


def forms_due(patient: Patient) -> dict[str, Visit]:
    """Return the visit for which each instrument is due.

    Where windows overlap, an instrument is asked once: for the visit at which it was begun, or
    else for the one that closes first.
    """
    version_of = patient.study.version_of
    visits = patient.visits.due().order_by("closes", "pk").prefetch_related("responses")
    begun, fresh = {}, dict[str, Visit]()
    for visit in visits:
        made = {r.instrument_code: r for r in visit.responses.all() if r.status != r.Status.VOID}
        for code in visit.instruments:
            response = made.get(code)
            is_open = response is None or response.is_unfinished
            if is_open and version_of[code].instrument.filled_by == "patient":
                fresh.setdefault(code, visit)
                if response and response.answers:
                    begun[code] = visit
    return fresh | begun


@transaction.atomic
def send_to_tablet(
    *, patient: Patient, tablet: Tablet, by: audit.Actor, seen: str | None = None
) -> Sitting:
    """Start a sitting on a tablet, ending any other there. Its answers so far are kept.

    `seen` is the fingerprint of the sitting that staff saw there. If it is stale, this is refused.
    """
    if tablet.site_id != patient.site_id:
        raise Refusal(f"{tablet} is at {tablet.site}, and this patient is at {patient.site}.")
    sitting = _new_sitting(patient)
    on_it = tablet.sittings.live().first()
    if on_it and is_stale(seen, on_it):
        raise Refusal(f"{patient} was not sent: another patient has just been sent to {tablet}.")
    _put_on_device(sitting, tablet)
    audit.record(by, "sent to tablet", sitting, tablet=tablet.name)
    return sitting


@transaction.atomic
def issue_code(*, patient: Patient, by: audit.Actor) -> str:
    """Return a code that opens the patient's questionnaires once, on any device."""
    sitting, code = _new_sitting(patient), tokens.short_code()
    sitting.code_hash = tokens.code_digest(code)
    sitting.save()
    audit.record(by, "code issued", sitting)
    return code


@transaction.atomic
def start_here(*, patient: Patient, tablet: Tablet | None, by: audit.Actor) -> str:
    """Start a sitting on the device that a member of staff is using, and return its token."""
    sitting = _new_sitting(patient)
    token = _put_on_device(sitting, tablet)
    audit.record(by, "started on staff device", sitting)
    return token


@transaction.atomic
def start_at_home(
    *,
    patient: Patient,
    tablet: Tablet | None,
    link: Link | None = None,
    choices: Choices = NO_CHOICES,
) -> str:
    """Start a sitting from a personal link, and return the token for the patient's device."""
    sitting = _new_sitting(patient)
    sitting.mode = Response.Mode.TABLET if tablet else Response.Mode.OWN_DEVICE
    sitting.at_home, sitting.link = tablet is None, link
    apply_choices(choices, sitting)
    token = _put_on_device(sitting, tablet)
    audit.record(audit.PATIENT, "link followed", sitting)
    return token


@transaction.atomic
def claim(*, code: str, tablet: Tablet | None, choices: Choices = NO_CHOICES) -> str | None:
    """Use up a patient's code. Returns the token that the device needs, if the code is good."""
    waiting = Sitting.objects.live().filter(code_hash=tokens.code_digest(code))
    if (found := waiting.first()) is None:
        return None
    found.patient.lock()
    if (sitting := waiting.first()) is None:
        return None
    sitting.mode = Response.Mode.TABLET if tablet else Response.Mode.OWN_DEVICE
    apply_choices(choices, sitting)
    token = _put_on_device(sitting, tablet)
    audit.record(audit.PATIENT, "code entered", sitting, mode=sitting.mode)
    return token


def note_fetched(sitting: Sitting) -> None:
    """Record that a device has asked for the sitting's screen, so that staff may hand it over."""
    if sitting.fetched_at is None:
        sitting.fetched_at = timezone.now()
        sitting.save(update_fields=["fetched_at"])


def lock(sitting: Sitting) -> None:
    """Lock a sitting whose page has locked itself, which can be a moment before the server does."""
    idle_since = timezone.now() - timedelta(seconds=settings.TABLET_LOCK_AFTER)
    Sitting.objects.filter(pk=sitting.pk, active_at__gt=idle_since).update(active_at=idle_since)


def uncover(sitting: Sitting, choices: Choices) -> None:
    """Show the name again on an idle device that was touched, unless a year is to be asked."""
    if not year_to_ask(sitting):
        apply_choices(choices, sitting)
        sitting.confirmed_at, sitting.active_at = None, timezone.now()
        sitting.save(update_fields=["confirmed_at", "active_at", *CHOSEN])


def year_to_ask(sitting: Sitting) -> int | None:
    """Return the year of birth that the patient must give after a long pause, if any."""
    identity = Identity.objects.filter(patient=sitting.patient_id).first()
    return identity.born.year if sitting.confirmed_at and identity and identity.born else None


@transaction.atomic
def confirm(
    *, sitting: Sitting, language: str, year: int | None, text_size: int | None = None
) -> bool:
    """Confirm the patient's identity. Too many wrong years of birth end the sitting."""
    sitting.patient.lock()
    sitting.refresh_from_db()
    apply_choices(Choices(language, text_size), sitting)
    sitting.save(update_fields=CHOSEN)
    if sitting.is_locked and year_to_ask(sitting) not in (None, year):
        sitting.wrong_years += 1
        sitting.save(update_fields=["wrong_years"])
        audit.record(audit.PATIENT, "wrong year of birth given", sitting)
        if sitting.wrong_years >= MOST_WRONG_YEARS:
            end(sitting=sitting, why=Sitting.Ending.WRONG_YEARS.value, by=audit.SYSTEM)
        return False
    sitting.confirmed_at = sitting.active_at = timezone.now()
    sitting.wrong_years = 0
    sitting.save(update_fields=["confirmed_at", "active_at", "wrong_years"])
    audit.record(audit.PATIENT, "identity confirmed", sitting)
    return True


@transaction.atomic
def end(*, sitting: Sitting, why: str, by: audit.Actor) -> None:
    now = timezone.now()
    if Sitting.objects.filter(pk=sitting.pk, ended_at=None).update(ended_at=now, ended_because=why):
        sitting.ended_at, sitting.ended_because = now, why
        audit.record(by, "sitting ended", sitting, reason=why)


def end_if_nothing_is_left(response: Response, *, by: audit.Actor) -> None:
    """End the open sitting of a response that was submitted from elsewhere, if it was its last."""
    for sitting in response.sittings.filter(ended_at=None):
        if not any(part.is_unfinished for part in sitting.parts()):
            end(sitting=sitting, why="nothing was left to answer", by=by)


def _new_sitting(patient: Patient) -> Sitting:
    patient.lock()
    if patient.consent_on is None:
        raise Refusal(f"{patient} has no consent on record, so cannot be given a questionnaire.")
    due = forms_due(patient)
    placeholders.require_acknowledged(patient.study, due)
    parts = [responses.begin(visit, code) for code, visit in due.items()]
    if not parts:
        raise Refusal(_("{patient} has no questionnaire due now.").format(patient=patient))
    # Lock the site, or two patients who swap tablets could deadlock.
    Site.objects.select_for_update(no_key=True).get(pk=patient.site_id)
    patient.sittings.end()
    sitting = Sitting(patient=patient, key=tokens.long_token())
    if not (offered := preferences.languages(sitting, parts)):
        raise Refusal(_("The questionnaires that are due now have no language in common."))
    sitting.language = patient.language if patient.language in offered else offered[0]
    earlier = preferences.earlier_choices(patient, parts)
    sitting.save()
    sitting.responses.set(parts)
    apply_choices(earlier, sitting)
    return sitting


def _put_on_device(sitting: Sitting, tablet: Tablet | None) -> str:
    if tablet:
        # Its row is locked, in case two patients are sent to it at the same moment.
        Tablet.objects.select_for_update(no_key=True).get(pk=tablet.pk)
        tablet.sittings.end()
    token = tokens.long_token()
    sitting.tablet, sitting.token_hash, sitting.code_hash = tablet, tokens.digest(token), ""
    sitting.active_at = timezone.now()
    sitting.save()
    return token
