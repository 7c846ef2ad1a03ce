"""Pairing a tablet to a site with a short code, renaming it and revoking it."""

from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from accounts import audit
from candor_base import tokens
from candor_base.refusal import Fault, Refusal
from patients.models import Tablet
from studies.models import Site

CODE_LIFETIME = timedelta(minutes=30)


def paired() -> QuerySet[Tablet]:
    return Tablet.objects.filter(revoked_at=None).exclude(token_hash="")


@transaction.atomic
def add_tablet(*, site: Site, name: str, by: audit.Actor) -> str:
    _check_name(site, name)
    code = tokens.short_code()
    tablet = Tablet.objects.create(
        site=site,
        name=name,
        code_hash=tokens.code_digest(code),
        code_expires_at=timezone.now() + CODE_LIFETIME,
    )
    audit.record(by, "tablet added", tablet, name=name)
    return code


@transaction.atomic
def pair(*, code: str) -> str | None:
    """Use up a pairing code. Returns the tablet's credential, if the code is good."""
    now = timezone.now()
    waiting = Tablet.objects.select_for_update().filter(code_expires_at__gt=now, revoked_at=None)
    tablet = waiting.filter(code_hash=tokens.code_digest(code)).first()
    if tablet is None:
        return None
    token = tokens.long_token()
    tablet.token_hash, tablet.seen_at = tokens.digest(token), now
    tablet.code_hash, tablet.code_expires_at = "", None
    tablet.save()
    audit.record(audit.Agent(f"tablet {tablet.name}"), "tablet paired", tablet)
    return token


@transaction.atomic
def rename(*, tablet: Tablet, name: str, by: audit.Actor) -> None:
    if name.casefold() != tablet.name.casefold():
        _check_name(tablet.site, name)
    audit.record(by, "tablet renamed", tablet, before=tablet.name, after=name)
    tablet.name = name
    tablet.save(update_fields=["name"])


@transaction.atomic
def revoke(*, tablet: Tablet, by: audit.Actor) -> None:
    """Stop a tablet from showing patients. Answers that it still sends are held for review."""
    tablet.revoked_at = timezone.now()
    tablet.save(update_fields=["revoked_at"])
    tablet.sittings.filter(ended_at=None).update(ended_at=tablet.revoked_at)
    audit.record(by, "tablet revoked", tablet, name=tablet.name)


def _check_name(site: Site, name: str) -> None:
    if paired().filter(site=site, name__iexact=name).exists():
        fault = Fault("name", f"{site} has a tablet called {name} already.")
        raise Refusal("The tablet needs another name.", [fault])
