"""When a record last changed, so that another system can ask for just what is new."""

from typing import Any, TypeVar

from django.db import models
from django.utils import timezone

M = TypeVar("M", bound=models.Model)


class StampingQuerySet(models.QuerySet[M]):
    def update(self, **changes: Any) -> int:
        """Update the rows and their `changed_at`. `bulk_update` calls this too."""
        return super().update(**changes | {"changed_at": timezone.now()})


class Stamped(models.Model):
    """A model that records when each row last changed. Its manager must use `StampingQuerySet`."""

    changed_at = models.DateTimeField(auto_now=True, db_index=True)

    class Meta:
        abstract = True

    def save(self, **options: Any) -> None:
        if fields := options.get("update_fields"):
            options["update_fields"] = {*fields, "changed_at"}
        super().save(**options)
