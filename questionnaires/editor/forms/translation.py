"""The forms of a language, and of every text in one language beside its source."""

from copy import deepcopy

from django import forms
from django.utils.translation import gettext, gettext_lazy

from candor_base.editor.fields import REFRESH, choice, text
from candor_base.editor.working import Data
from candor_base.text import languages
from candor_base.yaml import Place
from questionnaires.editor.content import translations
from questionnaires.editor.content.texts import Slot, slots
from questionnaires.editor.forms.fields import WordedForm, in_language


class LanguageForm(WordedForm):
    keys = ("code", "machine_drafted")
    code = choice("Language")
    other = text(
        gettext_lazy("Or its language code"),
        "For one that is not listed, such as pt-ao.",
        required=False,
    )
    machine_drafted = forms.BooleanField(
        label=gettext_lazy("Its wording is a machine translation"), required=False
    )

    def shown(self) -> Data:
        return super().shown() | {"machine_drafted": self.entry.get("machine_drafted", False)}

    def prepare(self) -> None:
        self.offer("code", {"": "Choose"} | languages.names())

    def stored(self, values: Data) -> Data:
        tag = values["other"].lower().replace("_", "-") or values["code"]
        return {"code": tag, "machine_drafted": values["machine_drafted"]}

    def field_at(self, place: Place) -> str:
        return "code"


class TranslationForm(WordedForm):
    body = "questionnaires/editor/translation.html"
    into = choice("Translate into", **REFRESH)

    def shown(self) -> Data:
        tags = self.draft.languages
        self.tag = self.draft.language if self.draft.language in tags else "".join(tags[-1:])
        self.source = next((tag for tag in tags if tag != self.tag), "")
        return {"into": self.tag}

    def prepare(self) -> None:
        self.offer("into", {tag: languages.english_name(tag) for tag in self.draft.languages})
        unchecked = translations.unchecked(self.entry)
        flagged = {(t.slot.key, t.slot.row): t.key for t in unchecked if t.language == self.tag}
        self.flags: dict[str, str] = {}
        for name, slot in self._slots(self.entry).items():
            words = self.initial[name] = slot.texts.get(self.tag, "")
            self.fields[name] = in_language(
                slot.key, self.tag, words=words, rows=1, placeholder=" "
            )
            if key := flagged.get((slot.key, slot.row)):
                self.flags[name], self.initial[f"{name}-checked"] = key, False
                self.fields[f"{name}-checked"] = forms.BooleanField(
                    label=gettext("It is still correct")
                )

    def lines(self) -> list[tuple[Slot, str, forms.BoundField]]:
        found = self._slots(self.entry).items()
        return [(slot, slot.texts.get(self.source, ""), self[name]) for name, slot in found]

    def to_check(self) -> dict[str, tuple[str, forms.BoundField]]:
        """Return, for each flagged field, the source's earlier words and the box to confirm it."""
        return {
            name: (self.entry[translations.UNCHECKED][key], self[f"{name}-checked"])
            for name, key in self.flags.items()
        }

    def merged(self, values: Data) -> Data:
        content: Data = deepcopy(self.entry)
        for name, slot in self._slots(content).items():
            slot.put(self.tag, values[name])
        for name, key in self.flags.items():
            if values[f"{name}-checked"]:
                content[translations.UNCHECKED].pop(key, None)
        self.draft.language = values["into"]
        return content

    def _slots(self, content: Data) -> dict[str, Slot]:
        used = (slot for slot in slots(content) if self.source and (slot.texts or slot.is_needed))
        return {f"text-{n}": slot for n, slot in enumerate(used)}
