from collections.abc import Collection

from django.db import transaction

from accounts import audit
from patients.enrolment import Newcomer, enrol
from studies.models import Study


@transaction.atomic
def enrol_all(*, study: Study, newcomers: Collection[Newcomer], by: audit.Actor) -> None:
    """Enrol all of these patients, or none if any is refused."""
    for newcomer in newcomers:
        enrol(study=study, newcomer=newcomer, by=by)
    audit.record(by, "patients enrolled from a file", study, patients=len(newcomers))
