"""An editor's tabs, and the lists of rows on them."""

from dataclasses import dataclass, field
from typing import Any

from candor_base.editor.fields import EntryForm


@dataclass(frozen=True)
class Listing:
    title: str
    noun: str
    form: type[EntryForm[Any]]
    hint: str
    blank: Any = field(default_factory=dict)
    own_keys: tuple[str, ...] = ()
    """What “Add one like it” leaves out. With none, a row cannot be copied."""


@dataclass(frozen=True)
class Tab:
    title: str
    keys: tuple[str, ...] = ()
    """The definition's keys that are edited on it."""
    form: type[EntryForm[Any]] | None = None
    hint: str = ""
