from collections.abc import Iterator
from typing import Any

from django import forms
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from candor_base.editor.fields import (
    REFRESH,
    choice,
    code,
    code_from,
    filled,
    in_former_order,
    text,
    ticks,
)
from candor_base.editor.working import Data
from candor_base.text.multilingual import say
from candor_base.yaml import Place
from questionnaires.editor.forms.fields import WordedForm, as_figure, figure

SCORES = {
    "mean": "The mean",
    "sum": "The sum",
    "percent": "A percentage of the range",
    "difference": "One part minus the other",
}


class ScaleForm(WordedForm):
    body = "questionnaires/editor/scale.html"
    keys = (
        *("code", "title", "items", "scales", "reverse", "score", "higher_is"),
        *("min_answered", "bands", "threshold", "meaningful_change"),
    )
    title = text("Name")
    code = code()
    score = choice("Score", **REFRESH)
    higher_is = choice("A higher score is")
    made_of = choice("Made of", [("items", "Items"), ("scales", "Other scales")], **REFRESH)
    min_answered = figure(
        "Answers needed", _("With fewer answers there is no score. If empty, half are needed.")
    )
    first = choice("Subtract from")
    parts = ticks("Parts")
    reverse = ticks("Reversed")
    over = figure(_("Clinically important if over"))
    under = figure(_("Clinically important if under"))
    meaningful_change = figure(_("Smallest meaningful change"))

    def shown(self) -> Data:
        entry = self.entry
        made_of = "scales" if "scales" in entry and not entry.get("items") else "items"
        parts = entry.get(made_of, [])
        return super().shown() | {
            "title": say(entry.get("title") or None),
            "made_of": made_of,
            "parts": parts,
            "first": next(iter(parts), ""),
            "reverse": entry.get("reverse", []),
            **entry.get("threshold", {}),
        }

    def prepare(self) -> None:
        self.offer("score", {"": "Choose"} | SCORES)
        self.offer("higher_is", {"": "Choose", "better": "Better", "worse": "Worse"})
        named = [*self.initial["parts"], *self.initial["reverse"]]
        offered = dict(self._candidates())
        offered |= {part: f"{part} (not found)" for part in named if part not in offered}
        self.offer("parts", offered)
        self.offer("reverse", offered)
        self.offer("first", {part: part for part in self.initial["parts"]})
        if self.initial["score"] != "difference" or not self.initial["parts"]:
            del self.fields["first"]
        held = self.entry.get("bands", [])
        self.bands: list[Data] = [*held, *[{}] * max(1, 2 - len(held))]
        for n, band in enumerate(self.bands):
            for key, label in {"label": "name", "under": "under"}.items():
                self.fields[f"{n}-{key}"] = text(f"Band {n + 1}: {label}")
                self.initial[f"{n}-{key}"] = band.get(key, "")

    def opening(self) -> list[forms.BoundField]:
        return self.named(
            ["title", "code", "score", "higher_is", "made_of", "min_answered", "first"]
        )

    def limits(self) -> list[forms.BoundField]:
        return self.named(["over", "under", "meaningful_change"])

    def part_rows(self) -> list[tuple[Any, Any]]:
        return list(zip(self["parts"], self["reverse"], strict=True))

    def band_rows(self) -> list[list[forms.BoundField]]:
        return [self.named([f"{n}-label", f"{n}-under"]) for n in range(len(self.bands))]

    def merged(self, values: Data) -> Data:
        made_of = "scales" if values["made_of"] == "scales" else "items"
        is_kept = made_of == self.initial["made_of"]
        former = [values.get("first", ""), *self.initial["parts"]]
        parts = in_former_order(values["parts"], former) if is_kept else []
        # An empty list is kept too, as it says what the scale is made of.
        return {
            **super().merged(values | {"reverse": is_kept and values["reverse"]}),
            made_of: parts,
        }

    def stored(self, values: Data) -> Data:
        typed = [(values[f"{n}-label"], values[f"{n}-under"]) for n in range(len(self.bands))]
        is_renamed = values["title"] != self.initial["title"]
        return {
            "code": code_from(values, "title"),
            "title": values["title"] if is_renamed else self.entry.get("title"),
            "reverse": values["reverse"] or None,
            **{key: values[key] for key in ("score", "higher_is")},
            **{key: as_figure(values[key]) for key in ("min_answered", "meaningful_change")},
            "bands": [filled([("label", a), ("under", as_figure(b))]) for a, b in typed if a or b],
            "threshold": filled((side, as_figure(values[side])) for side in ("over", "under")),
        }

    def field_at(self, place: Place) -> str | None:
        match place:
            case ("bands", int(n), key):
                return f"{n}-{key}"
            case ("bands", *_):
                return "0-under"
            case ("threshold", *rest):
                return str(rest[0]) if rest else "over" if self.initial["over"] else "under"
            case ("items" | "scales", *_):
                return "parts"
        return super().field_at(place)

    def _candidates(self) -> Iterator[tuple[str, str]]:
        kinds = self.draft.rows("responses")
        unscored = {kind.get("code") for kind in kinds if kind["kind"] == "text"}
        for row in self.draft.rows(self.initial["made_of"]):
            name = row.get("code")
            is_part = name in self.initial["parts"] or row.get("response", "") not in unscored
            if name and is_part and row is not self.entry:
                about = row.get("topic") or say(row.get("text") or row.get("title") or None)
                yield name, f"{name}. {Truncator(about).chars(70)}".removesuffix(". ")
