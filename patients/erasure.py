"""Erasing a patient's identity. No audit entry holds it, so the hash chain stays valid."""

from django.db import transaction
from django.db.models import Q

from accounts import audit, mail
from accounts.models import Mail
from patients.home import links
from patients.models import Identity, Patient

NOBODY = "erased@invalid"


@transaction.atomic
def erase_identity(*, patient: Patient, reason: str, by: audit.Actor) -> None:
    patient.lock()
    identity = Identity.objects.filter(patient=patient)
    # A mail outlives its reminder where an amendment removed the visit.
    theirs = Q(reminders__visit__patient=patient) | Q(
        study_id=patient.study_id, to__in=identity.values("email"), reminders=None
    )
    keys = list(Mail.objects.filter(theirs).values_list("pk", flat=True))
    mails = Mail.objects.filter(pk__in=keys)
    mail.cancel(mails)
    mails.update(to=NOBODY, body="", failure="")
    identity.delete()
    links.revoke_all(patient=patient, by=by)
    audit.record(by, "identity erased", patient, reason=reason)
