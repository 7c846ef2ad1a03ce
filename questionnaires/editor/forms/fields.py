"""Fields that the instrument editor's forms share: texts in several languages, and numbers."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

from django import forms

from candor_base.editor.fields import WIDE, EntryForm, Words, filled, text
from candor_base.editor.working import Data, WorkingCopy
from candor_base.text.languages import direction, english_name
from candor_base.yaml import Place
from questionnaires.editor.content.texts import languages


@dataclass
class DraftCopy(WorkingCopy):
    """One person's working copy of a draft."""

    tab: str = "about"
    language: str = ""
    """The language that is being translated into."""
    number: int = 0
    """The draft's primary key."""

    @property
    def languages(self) -> list[str]:
        return languages(self.data)

    def sealed(self) -> str:
        return self.seal(slot(self.number))


def slot(number: int) -> str:
    return f"instrument draft {number}"


def figure(label: Words, hint: Words = "") -> forms.Field:
    return text(label, hint, required=False)


def as_figure(typed: str) -> str:
    """Change a decimal comma to a point. Leave 1,000 as it is, to be reported as a fault."""
    plain = unicodedata.normalize("NFKC", typed).replace("−", "-")
    whole, _, rest = plain.partition(",")
    return plain if len(rest) == 3 and whole.strip("-") != "0" else plain.replace(",", ".")


def in_language(
    label: Words, tag: str, hint: Words = "", *, words: str = "", **attrs: object
) -> forms.Field:
    """Make a text field for one language. Text with line breaks gets a text area."""
    box = {"rows": 3} if "\n" in words else {}
    settings: Data = {"lang": tag, "dir": direction(tag), **box, **attrs}
    return text(label, hint, required=False, **settings)


class WordedForm(EntryForm[DraftCopy]):
    """A form in which each text has a field per language, named such as `title@pt`."""

    def add_text(
        self, name: str, label: Words, held: Data, hint: Words = "", **attrs: object
    ) -> None:
        tags = self.draft.languages
        for tag in tags:
            said = f"{label} in {english_name(tag)}" if len(tags) > 1 else label
            words = self.initial[f"{name}@{tag}"] = held.get(tag, "")
            told = hint if tag == tags[0] else ""
            self.fields[f"{name}@{tag}"] = in_language(
                said, tag, told, words=words, **WIDE, **attrs
            )

    def typed(self, name: str, values: Data, held: Data) -> Data:
        """Return a text's posted values, keeping those in languages that are no longer listed."""
        return filled((held | {t: values[f"{name}@{t}"] for t in self.draft.languages}).items())

    def named(self, names: Iterable[str]) -> list[forms.BoundField]:
        return [self[each] for name in names for each in self.fields if each.split("@")[0] == name]

    def field_at(self, place: Place) -> str | None:
        return next((field.name for field in self.named(map(str, place[:1]))), None)
