"""Personal links for answering at home. A link works for as long as its visit is due."""

from django.db import transaction
from django.utils.translation import gettext as _

from accounts import audit
from candor_base import tokens
from candor_base.refusal import Refusal
from patients.models import Link, Patient, Visit
from patients.tablet.sittings import forms_due
from studies import placeholders


def new_link(visit: Visit) -> tuple[Link, str]:
    token = tokens.long_token()
    link = Link.objects.create(patient=visit.patient, visit=visit, token_hash=tokens.digest(token))
    return link, token


@transaction.atomic
def issue(*, patient: Patient, by: audit.Actor) -> tuple[Link, str]:
    """Create a link for the due visit that closes last, or else for the next to open."""
    patient.lock()
    if patient.consent_on is None or patient.has_left:
        raise Refusal(f"{patient} has no consent on record, or has left the study.")
    coming = patient.visits.filter(done=False, missed_because="", opens__gt=patient.site.day())
    due = sorted(forms_due(patient).values(), key=lambda visit: str(visit.closes), reverse=True)
    if not (visit := next(iter(due or coming.order_by("opens")), None)):
        raise Refusal(_("{patient} has no due or upcoming visit.").format(patient=patient))
    placeholders.require_acknowledged(patient.study, patient.study.version_of)
    link, token = new_link(visit)
    audit.record(by, "link made", link, timepoint=visit.timepoint)
    return link, token


@transaction.atomic
def revoke_all(*, patient: Patient, by: audit.Actor) -> None:
    patient.lock()
    count, _ = patient.links.all().delete()
    patient.sittings.filter(tablet=None).end()
    audit.record(by, "links revoked", patient, count=count)


def find(token: str) -> Link | None:
    found = Link.objects.filter(token_hash=tokens.digest(token))
    return found.select_related("visit", "patient__site").first()
