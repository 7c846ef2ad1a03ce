"""An import from the browser: a file is uploaded, checked by a worker, changed, and confirmed."""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import asdict
from typing import IO, Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext, gettext_lazy

from accounts import audit
from accounts.models import User
from candor_base.refusal import Refusal
from exchange import jobs
from exchange.imports import preview
from exchange.imports.choices import Choices
from exchange.imports.matching import Matching
from exchange.imports.rows import Rows
from exchange.imports.storing import check_answers, import_answers
from exchange.models import KEPT_FOR, Import
from patients import similar_ids
from studies.access import Ability, sites_for
from studies.models import Study

AS_UPLOADED = 0
"""The claim number under which an uploaded file is stored, before any worker claims the job."""
OVERTAKEN = gettext_lazy("This import has changed since you opened the page. Check it again.")

State = Import.State


def imports_of(user: User, study: Study) -> QuerySet[Import]:
    """List a member's own imports, newest first. A file may hold names, so each is private."""
    fresh = Import.objects.filter(asked_at__gt=timezone.now() - KEPT_FOR)
    return fresh.filter(user=user, study=study).exclude(state=State.UPLOADING).order_by("-pk")


def earlier_import(user: User, study: Study, pk: str) -> Import | None:
    """Find the import that an address names, unless it has been discarded or has expired."""
    return imports_of(user, study).filter(pk=pk).first() if re.fullmatch("[0-9]{1,9}", pk) else None


def upload(
    *,
    study: Study,
    instrument: str,
    name: str,
    stream: IO[bytes],
    like: Import | None = None,
    by: User,
) -> Import:
    """Store a file and queue its check. It is ignored until all its pieces are stored.

    It is read as `like` was, and replaces `like` if that is an open import of this questionnaire.
    """
    choices = Choices(**like.choices) if like else Choices(is_reviewed=True)
    is_same = like is not None and like.instrument_code == instrument
    job = Import.objects.create(
        study=study,
        user=by,
        state=State.UPLOADING,
        instrument_code=instrument,
        name=name[:200],
        choices=asdict(choices if is_same else choices.for_other_items()),
    )
    try:
        job.size = jobs.keep_file(job, stream)
        with transaction.atomic():
            job.state = State.QUEUED
            job.save()
            audit.record(by, "import uploaded", job, instrument=instrument, size=job.size)
            if like and is_same and like.is_open:
                with suppress(Refusal):  # it was stored meanwhile
                    discard(job=like, by=by)
            jobs.wake_worker(job.pk)
    except BaseException:
        job.delete()
        raise
    return job


@transaction.atomic
def check_again(*, job: Import, seen: int, choices: Choices, by: User) -> None:
    """Queue a check with new choices. `seen` is the claim of the check that the user saw."""
    _queue(job, seen, choices=asdict(choices), confirmed=False)
    audit.record(by, "import rematched", job, instrument=job.instrument_code)


@transaction.atomic
def confirm(*, job: Import, seen: int, by: User) -> None:
    if not job.can_be_stored or job.claim != seen:
        raise Refusal(str(OVERTAKEN))
    _queue(job, seen, confirmed=True)
    audit.record(by, "import confirmed", job, instrument=job.instrument_code)


@transaction.atomic
def discard(*, job: Import, by: User) -> None:
    """Delete an import. A worker that is storing it loses its claim, and publishes nothing."""
    if not Import.objects.select_for_update().filter(pk=job.pk).exclude(state=State.DONE):
        raise Refusal(gettext("This import is already stored."))
    audit.record(by, "import discarded", job, instrument=job.instrument_code)
    Import.objects.filter(pk=job.pk).delete()


def work(claim: jobs.Claim) -> None:
    """Check the file, and store it if the user has confirmed and it still has no faults."""
    job = Import.objects.get(pk=claim.job.pk)
    study, found = job.study, dict[str, Any]()
    sites = list(sites_for(job.user, Ability.IMPORT, study))

    def finish(state: str, **more: Any) -> None:
        with transaction.atomic():
            claim.release(state=state, percent=100)
            Import.objects.filter(pk=job.pk).update(findings=found | more)

    def stored(tally: Counter[str]) -> None:
        quoted = dict.fromkeys(("preview", "roles", "columns", "levels", "lookalikes"))
        finish(State.DONE, tally=list(tally.items()), **quoted)

    if not (sites and job.user.is_active and job.instrument_code in study.version_of):
        raise Refusal(gettext("You may no longer import answers to this questionnaire."))
    try:
        data = b"".join(jobs.file_of(job, AS_UPLOADED))
        version = study.version_of[job.instrument_code]
        matching = Matching(study, version, data, job.name, Choices(**job.choices))
        found |= preview.of_matching(matching)
        rows = Rows(matching)
        found |= preview.of_rows(rows)
        found["lookalikes"] = similar_ids.warnings(study, rows.of_patient)
        # A patient who was enrolled since the check may bring a warning that nobody has seen.
        if job.confirmed and set(found["lookalikes"]) <= set(job.findings.get("lookalikes", ())):
            import_answers(
                rows=rows, sites=sites, by=job.user, progress=claim.progress, also=stored
            )
            jobs.drop_file(job)
        else:
            finish(State.READY, tally=list(check_answers(rows, sites, claim.progress).items()))
    except Refusal as refusal:
        finish(State.READY, **preview.of_refusal(refusal, found))


def _queue(job: Import, seen: int, **fields: Any) -> None:
    idle = Import.objects.filter(pk=job.pk, claim=seen, state__in=[State.READY, State.FAILED])
    if not idle.select_for_update():
        raise Refusal(str(OVERTAKEN))
    fresh = {"percent": 0, "attempts": 0, "failure": "", "touched_at": timezone.now()}
    Import.objects.filter(pk=job.pk).update(state=State.QUEUED, **fresh, **fields)
    jobs.wake_worker(job.pk)
