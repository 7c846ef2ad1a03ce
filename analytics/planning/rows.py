"""The parts of a plan that come in rows: pairs of timepoints, and hypotheses."""

from collections.abc import Mapping
from typing import Any

from django import forms
from pydantic import ValidationError

from analytics.hypothesis import KINDS, Hypothesis
from analytics.plan import AUC, PEAK
from analytics.planning.forms import Choices, Data, Part, PlanChoices, blank, one


class PairForm(Part):
    first = one("From", required=True)
    second = one("To", required=True)

    def choices(self) -> Mapping[str, Choices]:
        return dict.fromkeys(("first", "second"), blank(self.offer.timepoints))

    @staticmethod
    def shown(stated: Any, offer: PlanChoices) -> Data:
        return dict(zip(("first", "second"), stated, strict=True))

    def clean(self) -> Data:
        if not self.errors and self.cleaned_data["first"] == self.cleaned_data["second"]:
            self.add_error("second", "Choose two different timepoints.")
        return self.cleaned_data

    def stored(self) -> list[str]:
        return [self.cleaned_data["first"], self.cleaned_data["second"]]


class HypothesisForm(Part):
    """The form of a hypothesis. `test` holds a kind with its variable, so one list offers all."""

    scale = one("Scale", required=True)
    test = one("Expectation", required=True)
    first = one("From")
    second = one("To")
    at = one("At")
    direction = one("Direction")
    at_least = forms.FloatField(label="At least", required=False)
    under = forms.FloatField(label="Under", required=False)

    def choices(self) -> Mapping[str, Choices]:
        offer = self.offer
        tests = [
            ("change::", "Changes (SRM)"),
            *((f"comparator:{n}:", f"Correlates with {label}") for n, label in offer.measures),
            *((f"comparator:{n}:spearman", f"Ranks with {label}") for n, label in offer.measures),
            *((f"group:{n}:", f"Differs by {label} (d)") for n, label in offer.groupings),
            *((f"anchor:{n}:", f"Moves with {label}") for n, label in offer.questions),
        ]
        ends = {value: label for each in offer.ends.values() for value, label in each}
        moments = [*offer.timepoints, (PEAK, "Peak"), (AUC, "AUC")]
        return {
            "scale": blank(offer.scales),
            "test": blank(tests),
            **dict.fromkeys(("first", "second"), blank(ends.items())),
            "at": blank(moments),
            "direction": blank([("positive", "Positive"), ("negative", "Negative")]),
        }

    @staticmethod
    def shown(stated: Any, offer: PlanChoices) -> Data:
        kind = next(kind for kind in KINDS if stated.get(kind))
        variable = "" if kind == "change" else stated[kind]
        first, second = stated.get("change") or stated.get("levels") or ("", "")
        method = "spearman" * (stated.get("method") == "spearman")
        test = f"{kind}:{variable}:{method}"
        names = {"scale": offer.full_name(stated["scale"]), "stated": stated}
        return dict(stated) | names | {"test": test, "first": first, "second": second}

    def clean(self) -> Data:
        if self.errors:
            return self.cleaned_data
        kind, variable, _ = self.cleaned_data["test"].split(":")
        if known := dict(self.offer.ends.get(f"{kind}:{variable}", ())):
            for end in ("first", "second"):
                if self.cleaned_data[end] not in known:
                    self.add_error(end, f"Choose one of {', '.join(known.values())}.")
        try:
            if not self.errors:
                Hypothesis.model_validate(self.stored())
        except ValidationError as error:
            why = error.errors()[0]["msg"].removeprefix("Value error, ").removeprefix("Input ")
            self.add_error(None, f"This hypothesis {why.replace('at_least', 'at least')}.")
        return self.cleaned_data

    def stored(self) -> Data:
        given = self.cleaned_data
        kind, variable, method = given["test"].split(":")
        pair = [given["first"], given["second"]]
        stated = {key: given[key] for key in ("scale", "at", "direction", "at_least", "under")}
        stated["scale"] = self.scale_as_written()
        stated |= {kind: variable or pair, "method": method, "levels": pair * (kind == "group")}
        return {key: value for key, value in stated.items() if value not in ("", None, [])}
