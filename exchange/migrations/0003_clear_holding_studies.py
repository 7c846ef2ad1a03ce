from typing import Any

from django.db import migrations
from django.utils import timezone


def clear_holding_studies(apps: Any, schema_editor: Any) -> None:
    """Delete the hidden studies in which release 0.1.0 kept the rows of unfinished imports.

    An unpublished import left all its rows there. A published one left only copies of visits, each
    with the real visit's key as its timepoint, and had yet to stamp and recheck the real rows.
    """
    patients, visits, responses, rechecks = (
        apps.get_model("patients", name).objects
        for name in ("Patient", "Visit", "Response", "Recheck")
    )
    for staging in apps.get_model("exchange", "Staging").objects.filter(state="published"):
        for key in staging.enrolled:
            visits.filter(patient=key).update(changed_at=timezone.now())
            responses.filter(visit__patient=key).update(changed_at=timezone.now())
        copies = visits.filter(patient__study=staging.holding_id)
        originals = visits.in_bulk(list(map(int, copies.values_list("timepoint", flat=True))))
        for key in {visit.patient_id for visit in originals.values()}:
            if not rechecks.filter(patient=key).exists():
                rechecks.create(patient_id=key, cause="upgrade")
    for holding in apps.get_model("studies", "Study").objects.filter(code__startswith="~"):
        for patient in patients.filter(study=holding):
            responses.filter(visit__patient=patient).only("pk").delete()
            patient.delete()
        holding.delete()


class Migration(migrations.Migration):
    dependencies = [("exchange", "0002_share_one_lease"), ("patients", "0005_share_one_lease")]

    operations = [migrations.RunPython(clear_holding_studies, migrations.RunPython.noop)]
