"""Locking a whole study. Every write locks patients first and their study last."""

from collections.abc import Collection

from django.db import connection, transaction

from studies.models import Study


def locked(study: Study, only: Collection[str] | None = None) -> Study:
    """Lock the study and its patients (or `only` these IDs), and return it freshly read."""
    if connection.vendor == "sqlite":  # a transaction has the whole database
        return Study.objects.get(pk=study.pk)
    patients = study.patients.all() if only is None else study.patients.filter(code__in=only)
    while True:
        with transaction.atomic():
            held = set(patients.select_for_update(no_key=True).order_by("pk").values_list("pk"))
            fresh = Study.objects.select_for_update(no_key=True).get(pk=study.pk)
            if held.issuperset(patients.values_list("pk")):
                return fresh
            # Someone was enrolled meanwhile, and to lock them after the study could deadlock.
            transaction.set_rollback(True)


def lock_for_enrolling(study: Study) -> None:
    """Lock the study, so that an enrolment cannot overlap an amendment or an import."""
    rows = Study.objects.select_for_update(no_key=True).values_list("protocol_source", flat=True)
    if rows.get(pk=study.pk) != study.protocol_source:
        study.refresh_from_db()
        study.forget()
