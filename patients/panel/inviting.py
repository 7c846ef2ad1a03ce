"""An invitation to a panel, with its e-mail in the rater's language."""

from django.conf import settings
from django.db import transaction
from django.urls import reverse

from accounts import audit
from accounts.models import Mail
from patients.tablet.phrasebook import long_date, phrasebook
from questionnaires.models import Draft
from questionnaires.panel import raters
from questionnaires.panel.models import Rater


@transaction.atomic
def invite(
    *,
    draft: Draft,
    kind: str,
    language: str,
    name: str,
    days: int,
    email: str = "",
    by: audit.Actor,
) -> tuple[Rater, str]:
    rater, token = raters.invite(
        draft=draft, kind=kind, language=language, name=name, days=days, by=by
    )
    if email:
        book = phrasebook(language if kind == Rater.Kind.PATIENT else "en")
        day = long_date(rater.expires_at.date(), book.phrases_language)
        link = settings.URL + reverse("rate", args=[token])
        lines = book.phrases["mail-panel-ask"], link, book.phrases["mail-until"].format(day=day)
        Mail.objects.create(to=email, subject=book.phrases["mail-panel"], body="\n\n".join(lines))
    return rater, token
