from typing import Any

from django.db import migrations


def ask_for_rechecks(apps: Any, schema_editor: Any) -> None:
    """Release 0.1.0 left some alerts and visits behind their records. A worker puts them right."""
    apps.get_model("patients", "Alert").objects.filter(taken_back=True).update(
        taken_back_because="The answer was changed before the form was finished."
    )
    recheck = apps.get_model("patients", "Recheck")
    # A study whose code begins with ~ only holds the rows of an unfinished import.
    patients = apps.get_model("patients", "Patient").objects.exclude(study__code__startswith="~")
    keys = patients.order_by("pk").values_list("pk", flat=True)
    recheck.objects.bulk_create((recheck(patient_id=key, cause="upgrade") for key in keys), 400)


class Migration(migrations.Migration):
    dependencies = [("patients", "0002_alerts_and_visits_follow_the_record")]

    operations = [migrations.RunPython(ask_for_rechecks, migrations.RunPython.noop)]
