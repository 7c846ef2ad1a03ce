"""Base forms and fields of the editors. They do not validate: the definition's rules do."""

import re
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeAlias, TypeVar

from django import forms
from django.http import QueryDict
from django.utils.text import slugify

from candor_base.editor.working import Data, WorkingCopy
from candor_base.yaml import Place

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

Words: TypeAlias = "StrOrPromise"
"""Text that may be marked with `gettext_lazy`."""
W = TypeVar("W", bound=WorkingCopy)

WIDE: Data = {"data-wide": True}
REFRESH: Data = {"data-refresh": True}
"""For a menu whose choice decides which other fields there are."""


def text(label: Words, hint: Words = "", *, required: bool = True, **attrs: Any) -> forms.Field:
    widget = forms.Textarea(attrs) if "rows" in attrs else forms.TextInput(attrs)
    return forms.CharField(label=label, help_text=hint, required=required, widget=widget)


def choice(label: Words, choices: Any = (), hint: Words = "", **attrs: Any) -> forms.Field:
    return forms.ChoiceField(
        label=label, choices=choices, help_text=hint, widget=forms.Select(attrs)
    )


def ticks(label: Words, choices: Any = (), hint: Words = "") -> forms.Field:
    widget = forms.CheckboxSelectMultiple({"class": "ticks", **WIDE})
    return forms.MultipleChoiceField(label=label, choices=choices, help_text=hint, widget=widget)


def code(hint: str = "") -> forms.Field:
    return text(
        "Code",
        f"Used in files. If you leave it empty, it is made from the name. {hint}",
        required=False,
    )


def code_from(values: Data, name: str) -> str:
    return str(values["code"] or slugify(values[name], allow_unicode=True)[:64])


def split(typed: str) -> list[str]:
    return [word for word in re.split(r"[\s,;]+", typed) if word]


class EntryForm(forms.Form, Generic[W]):
    """Shows one entry of a draft, and writes what is typed back into it."""

    use_required_attribute = False
    body = "editor/groups.html"
    keys: ClassVar[tuple[str, ...]] = ()
    """The entry's keys that it edits, where they are not just its fields. Others are kept."""

    def __init__(self, entry: Any, draft: W) -> None:
        super().__init__()
        self.entry, self.draft = entry, draft
        self.cleaned_data = {}
        self.initial = self.shown()
        self.prepare()

    def shown(self) -> Data:
        return {name: self.entry.get(name, "") for name in self.fields}

    def prepare(self) -> None:
        """Set the fields that depend on the rest of the draft."""

    def stored(self, values: Data) -> Data:
        """Convert the fields' values to the entry's keys."""
        return values

    def field_at(self, place: Place) -> str | None:
        return str(place[0]) if place and place[0] in self.fields else None

    def offer(self, name: str, choices: Mapping[str, str]) -> None:
        """Set a field's choices. A stored value that is not among them is added to them."""
        held = self.initial.get(name) or []
        strays = {v: v for v in ([held] if isinstance(held, str) else held) if v not in choices}
        self.fields[name].choices = [*choices.items(), *strays.items()]  # type: ignore[attr-defined]

    def updated(self, posted: QueryDict) -> Any:
        """Return the entry with the posted values. If none changed, return it untouched."""
        values = {name: self._posted(name, posted) for name in self.fields}
        if all(self._is_same(name, value) for name, value in values.items()):
            return self.entry
        return self.merged(values)

    def merged(self, values: Data) -> Any:
        edited = self.keys or tuple(self.fields)
        others = {key: value for key, value in self.entry.items() if key not in edited}
        return others | filled(self.stored(values).items())

    def _posted(self, name: str, posted: QueryDict) -> Any:
        field = self.fields[name]
        if field.disabled:
            return self.initial[name]
        value = field.widget.value_from_datadict(posted, {}, name)
        if isinstance(value, list):
            return [_plain(each) for each in value if each]
        return value if isinstance(value, bool) else _plain(value or "")

    def _is_same(self, name: str, value: Any) -> bool:
        before = self.initial.get(name, "")
        if isinstance(self.fields[name].widget, forms.CheckboxSelectMultiple):
            return set(value) == set(before)
        return str(value) == str(before).strip()


def filled(pairs: Iterable[tuple[str, Any]]) -> Data:
    return {key: value for key, value in pairs if value not in ("", [], {}, None)}


def in_former_order(ticked: list[str], former: Iterable[str]) -> list[str]:
    return list(dict.fromkeys([*(each for each in former if each in ticked), *ticked]))


def _plain(typed: str) -> str:
    return typed.replace("\0", "").replace("\r\n", "\n").strip()
