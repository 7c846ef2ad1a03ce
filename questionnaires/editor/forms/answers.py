"""The form of a kind of answer: a set of options, a slider, a number or free text."""

from collections.abc import Iterator

from django import forms
from django.utils.translation import gettext_lazy as _

from candor_base.editor.fields import REFRESH, Words, choice, filled, text
from candor_base.editor.working import Data
from candor_base.text.languages import english_name
from candor_base.yaml import Place
from questionnaires.editor.forms.fields import WordedForm, as_figure, figure, in_language

KINDS = {
    "options": "A set of options",
    "slider": "A slider",
    "number": "A number",
    "text": "Free text",
}
RANGE: dict[str, tuple[Words, Words]] = {"min": ("Lowest", ""), "max": ("Highest", "")}
FIGURES: dict[str, dict[str, tuple[Words, Words]]] = {
    "slider": RANGE | {"step": ("Step", _("If empty, it is 1."))},
    "number": RANGE
    | {"decimals": ("Decimals", _("From 0 to 6. If empty, any number is allowed."))},
    "text": {"max_length": (_("Maximum characters"), _("If empty, it is 2,000."))},
}
TEXTS = {"slider": {"low": "Low end", "high": "High end"}, "number": {"unit": "Unit"}}
FIRST_ROWS = 4


class AnswersForm(WordedForm):
    body = "questionnaires/editor/answers.html"
    code = text("Name", "Items choose their answers by this name.")
    kind = choice("Kind", list(KINDS.items()), **REFRESH)

    def prepare(self) -> None:
        self.chosen: str = self.entry["kind"]
        held = self.entry.get(self.chosen, {})
        self.options: list[Data] = []
        if self.chosen == "options":
            self.options = [*held, *[{}] * max(1, FIRST_ROWS - len(held))]
        for n, option in enumerate(self.options):
            self._add_option(n, option)
        for name, (label, hint) in FIGURES.get(self.chosen, {}).items():
            self.fields[name], self.initial[name] = figure(label, hint), held.get(name, "")
        for name, label in TEXTS.get(self.chosen, {}).items():
            self.add_text(name, label, held.get(name, {}))

    def plain_fields(self) -> list[forms.BoundField]:
        return [field for field in self if not field.name[0].isdigit()]

    def option_rows(self) -> Iterator[tuple[bool, list[forms.BoundField], list[forms.BoundField]]]:
        """List each option's row: whether it is filled, its main fields, and its translations."""
        for n, option in enumerate(self.options):
            value, weight, scored = (self[f"{n}-{key}"] for key in ("value", "weight", "scored"))
            labels = [self[f"{n}-label@{tag}"] for tag in self.draft.languages]
            yield bool(option), [value, *labels[:1], weight, scored], labels[1:]

    def merged(self, values: Data) -> Data:
        held = self.entry.get(self.chosen, {})
        figures = {name: as_figure(values[name]) for name in FIGURES.get(self.chosen, {})}
        texts = {k: self.typed(k, values, held.get(k, {})) for k in TEXTS.get(self.chosen, {})}
        settings = self._options(values) if self.options else filled((figures | texts).items())
        return {
            **self.entry,
            self.chosen: settings,
            "code": values["code"] or self.entry.get("code", ""),
            "kind": values["kind"] if values["kind"] in KINDS else self.chosen,
        }

    def field_at(self, place: Place) -> str | None:
        match place:
            case ("options", int(n), key, *_):
                return super().field_at((f"{n}-{key}",))
            case (_, key, *_):
                return super().field_at((key,))
        return None

    def _add_option(self, n: int, option: Data) -> None:
        name, labels = f"Option {n + 1}", option.get("label", {})
        self.fields[f"{n}-value"] = text(f"{name}: code", size=4)
        for tag in self.draft.languages:
            words = self.initial[f"{n}-label@{tag}"] = labels.get(tag, "")
            said = f"{name}: label in {english_name(tag)}"
            self.fields[f"{n}-label@{tag}"] = in_language(said, tag, words=words)
        self.fields[f"{n}-weight"] = text(f"{name}: counts as", size=4)
        self.fields[f"{n}-scored"] = forms.BooleanField(label=f"{name}: scored")
        self.initial.update({f"{n}-{key}": option.get(key, "") for key in ("value", "weight")})
        self.initial[f"{n}-scored"] = option.get("scored", True)

    def _options(self, values: Data) -> list[Data]:
        options: list[Data] = []
        for n, held in enumerate(self.options):
            label = self.typed(f"{n}-label", values, held.get("label", {}))
            value, weight = values[f"{n}-value"], as_figure(values[f"{n}-weight"])
            if value or weight or set(label) & set(self.draft.languages):
                scored = None if values[f"{n}-scored"] else False
                given = {"value": value or _next(options), "label": label, "weight": weight}
                options.append(filled((given | {"scored": scored}).items()))
        return options


def _next(options: list[Data]) -> str:
    last = options[-1].get("value", "") if options else "0"
    return str(int(last) + 1) if last.isdecimal() and len(last) < 10 else ""
