"""Make every study's current results stale, so that workers compute them with the MMRM."""

from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.models import F


def renew(apps: Apps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    studies = apps.get_model("studies", "Study").objects.using(schema_editor.connection.alias)
    computed = apps.get_model("analytics", "Analysis").objects.values("study")
    studies.filter(pk__in=computed).update(revision=F("revision") + 1)


class Migration(migrations.Migration):
    dependencies = [("analytics", "0002_share_one_lease")]

    operations = [migrations.RunPython(renew, migrations.RunPython.noop)]
