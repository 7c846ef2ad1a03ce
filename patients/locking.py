"""Holding a whole study still. Every write locks patients first and their study last."""

from django.db import transaction

from studies.models import Study


def locked(study: Study) -> Study:
    """The study as it is now, with it and each of its patients locked until the commit."""
    while True:
        with transaction.atomic():
            patients = study.patients.select_for_update(no_key=True).order_by("pk")
            held = len(patients.values_list("pk"))
            fresh = Study.objects.select_for_update(no_key=True).get(pk=study.pk)
            if held == study.patients.count():
                return fresh
            # Someone was enrolled meanwhile, and to lock them after the study could deadlock.
            transaction.set_rollback(True)


def lock_for_enrolling(study: Study) -> None:
    """A newcomer has no row to lock. An amendment or an import must come wholly before or after."""
    rows = Study.objects.select_for_update(no_key=True).values_list("protocol_source", flat=True)
    if rows.get(pk=study.pk) != study.protocol_source:
        study.refresh_from_db()
        study.forget()
