import json
from functools import cached_property, lru_cache
from typing import Any, Self

from django.db import models
from django.utils import timezone

from candor_base.editor.working import Data
from candor_base.text.multilingual import say
from questionnaires.definition import Instrument
from questionnaires.editor.content.checking import check
from questionnaires.editor.content.shape import to_definition
from questionnaires.panel.models import Decision, Panel, Rater, Rating

__all__ = ["Decision", "Draft", "InstrumentVersion", "Panel", "Rater", "Rating"]


@lru_cache(maxsize=256)
def _parsed(source: str) -> Instrument:
    return Instrument.model_validate(json.loads(source))


class InstrumentVersion(models.Model):
    """A published definition. It never changes: a change is the next version."""

    code = models.CharField(max_length=64)
    number = models.PositiveIntegerField()
    # JSON as text, since PostgreSQL's own JSON type would reorder the keys.
    source = models.TextField()
    built_in = models.BooleanField(default=False)
    # What changed, in its publisher's words.
    note = models.CharField(max_length=500, blank=True)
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

    @classmethod
    def of(cls, instrument: Instrument, *, built_in: bool = False) -> Self:
        source = json.dumps(instrument.to_data(), ensure_ascii=False)
        return cls(
            code=instrument.code, number=instrument.version, source=source, built_in=built_in
        )

    @cached_property
    def instrument(self) -> Instrument:
        return _parsed(self.source)


class Draft(models.Model):
    """A definition being edited, shared by all authors. `editor/drafts.py` changes it."""

    source = models.TextField()
    # For whoever edits it: what a file or a sheet left unsettled, and where two people clashed.
    notes = models.JSONField(default=list)
    revision = models.PositiveIntegerField(default=1)
    # The highest version that its code had when it was made.
    began_from = models.PositiveIntegerField(null=True)
    # The code of the instrument whose next version it was begun as. Empty for a new instrument.
    revises = models.CharField(max_length=64, blank=True, default="")
    changed_at = models.DateTimeField(default=timezone.now)
    changed_by = models.TextField()
    # Once published or discarded, it is kept as it was.
    closed_at = models.DateTimeField(null=True)
    published = models.ForeignKey(
        InstrumentVersion, models.PROTECT, null=True, related_name="drafts"
    )

    def __str__(self) -> str:
        content = self.content
        return content.get("short_name") or say(content.get("title")) or "Untitled"

    @property
    def content(self) -> Data:
        """A new copy of the content, in the shape that `editor/content/shape.py` describes."""
        content: Data = json.loads(self.source)
        return content

    @content.setter
    def content(self, content: Data) -> None:
        self.source = json.dumps(content)

    @property
    def code(self) -> str:
        return str(self.content.get("code", ""))

    @property
    def data(self) -> Data:
        """The content in the shape of a definition file, which may be invalid."""
        return to_definition(self.content)

    @property
    def instrument(self) -> Instrument | None:
        """The instrument, or None while the draft has faults."""
        return check(self.content)[0]
