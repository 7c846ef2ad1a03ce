"""Requesting an export, making it on a worker, and downloading it."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from accounts import audit
from accounts.models import User
from candor_base.refusal import Refusal
from exchange import jobs
from exchange.exports.formats import Wanted
from exchange.models import KEPT_FOR, Export
from studies.access import Ability, sites_for
from studies.models import Study

MOST_WAITING = 10


@transaction.atomic
def request_export(*, study: Study, wanted: Wanted, by: User) -> Export:
    if not (sites := list(sites_for(by, Ability.EXPORT, study))):
        raise PermissionDenied
    wanted.check(list(study.version_of))
    if wanted.layout == "study":
        wanted = replace(wanted, instrument="")
    if exports_of(by, study).filter(state=Export.State.QUEUED).count() >= MOST_WAITING:
        raise Refusal(f"You have {MOST_WAITING} exports waiting. Ask again when one is ready.")
    export = Export.objects.create(study=study, user=by, options=asdict(wanted))
    export.sites.set(sites)
    audit.record(by, "export requested", export, **_about(export))
    jobs.wake_worker(export.pk)
    return export


def exports_of(user: User, study: Study) -> QuerySet[Export]:
    """List a member's own exports, newest first. Nobody sees another's."""
    fresh = Export.objects.filter(asked_at__gt=timezone.now() - KEPT_FOR)
    return fresh.filter(user=user, study=study).order_by("-pk")


@transaction.atomic
def download(*, export: Export, by: User) -> Iterator[bytes]:
    """Return an export's file, if this member could still request the same export."""
    allowed = sites_for(by, Ability.EXPORT, export.study)
    if export.user_id != by.pk or export.sites.exclude(pk__in=allowed).exists():
        raise PermissionDenied
    if export.state != Export.State.READY:
        raise Refusal("This export is not ready.")
    if export.study.blinded and not export.blinded:
        raise Refusal("The study has been blinded since this export was made. Export again.")
    audit.record(by, "export downloaded", export, **_about(export), blinded=export.blinded)
    return jobs.file_of(export, export.claim)


def make(claim: jobs.Claim) -> None:
    from exchange.exports import files
    from exchange.exports.extract import Extract

    export = Export.objects.get(pk=claim.job.pk)
    study = export.study
    export.wanted.check(list(study.version_of))
    extract = Extract(study, list(export.sites.all()), export.wanted, claim.progress)
    with files.written(extract) as path, path.open("rb") as stream:
        size = jobs.keep_file(claim.job, stream)
    notes = list(extract.notes())
    with transaction.atomic():
        claim.release(state=Export.State.READY, percent=100, size=size)
        Export.objects.filter(pk=export.pk).update(blinded=study.blinded, notes=notes)


def _about(export: Export) -> dict[str, Any]:
    return {**export.options, "sites": sorted(site.code for site in export.sites.all())}
