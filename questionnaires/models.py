import json
from functools import cached_property, lru_cache
from typing import Any

from django.db import models

from questionnaires.definition import Instrument


@lru_cache(maxsize=256)
def _parsed(source: str) -> Instrument:
    return Instrument.model_validate(json.loads(source))


class InstrumentVersion(models.Model):
    """A published definition. It never changes: a change is the next version."""

    code = models.CharField(max_length=64)
    number = models.PositiveIntegerField()
    # JSON as text, since PostgreSQL's own JSON type would reorder the keys.
    source = models.TextField()
    published_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["code", "number"], name="one_definition_a_version")
        ]

    def __str__(self) -> str:
        return f"{self.instrument.name}, version {self.number}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError("A published version never changes.")
        super().save(*args, **kwargs)

    @cached_property
    def instrument(self) -> Instrument:
        return _parsed(self.source)
