"""The form of an alert rule. Its fields follow from what the rule watches."""

from typing import Any

from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from candor_base.editor.fields import REFRESH, WIDE, choice, text, ticks
from candor_base.editor.working import Data
from candor_base.text.multilingual import say
from candor_base.yaml import Place
from questionnaires.definition import Instrument
from studies.editor.draft import ProtocolForm

LIMITS = {"over": "Is over", "under": "Is under"}
NUMBERS = ("over", "under", "worse_by")


class AlertForm(ProtocolForm):
    keys = ("instrument", "scale", "item", "answers", *NUMBERS)
    watch = choice(_("Score or question"), **WIDE, **REFRESH)
    test = choice("Raise an alert when it", **REFRESH)
    limit = text("Number", inputmode="decimal")
    answers = ticks("Answers")

    def shown(self) -> Data:
        entry = self.entry
        what = "item" if "item" in entry else "scale"
        number = next((key for key in NUMBERS if key in entry), None)
        return {
            "watch": f"{entry['instrument']} {what} {entry[what]}" if what in entry else "",
            "test": number or ("answers" if what == "item" else "threshold"),
            "limit": str(entry.get(number, "")).removesuffix(".0"),
            "answers": [str(answer) for answer in entry.get("answers", [])],
        }

    def prepare(self) -> None:
        asked = [self.catalogue[c] for c in self.draft.instruments if c in self.catalogue]
        groups = [group for instrument in asked for group in _watchable(instrument)]
        held = self.initial["watch"]
        is_offered = not held or any(held in dict(choices) for _, choices in groups)
        first = [("", "Choose")] + ([] if is_offered else [(held, held)])
        self.fields["watch"].choices = first + groups  # type: ignore[attr-defined]
        tests = self._tests(held)
        self.offer("test", tests)
        if self.initial["test"] == "answers" and "answers" in tests:
            options = self.catalogue[self.entry["instrument"]].kind(self.entry["item"]).options
            self.offer("answers", {str(option.value): say(option.label) for option in options})
        else:
            del self.fields["answers"]
        if self.initial["test"] not in NUMBERS:
            del self.fields["limit"]
        if not held:
            del self.fields["test"]

    def merged(self, values: Data) -> Data:
        rule = {key: value for key, value in self.entry.items() if key not in self.keys}
        if len(watched := values["watch"].split(" ")) != 3:
            return rule
        instrument, what, code = watched
        rule |= {"instrument": instrument, "item" if what == "item" else "scale": code}
        tests = self._tests(values["watch"])
        test = values["test"] if values.get("test") in tests else next(iter(tests))
        if test in NUMBERS:
            rule[test] = values.get("limit", "").replace(",", ".")
        elif test == "answers" and values["watch"] == self.initial["watch"]:
            rule["answers"] = values.get("answers", [])
        return rule

    def field_at(self, place: Place) -> str:
        is_about_test = place[:1] != ("instrument",)
        given = [name for name in ("limit", "answers") if name in self.fields and is_about_test]
        return given[0] if given else "watch"

    def _tests(self, watch: str) -> dict[str, str]:
        name, what, code = watch.split(" ") if watch else ("", "", "")
        instrument = self.catalogue.get(name)
        if what == "item":
            has_options = instrument and code in instrument.item and instrument.kind(code).options
            return ({"answers": "Has one of these answers"} if has_options else {}) | LIMITS
        scale = instrument.scale.get(code) if instrument else None
        limit = scale.threshold if scale else None
        own = {"threshold": f"Is {limit}, its own threshold"} if limit else {}
        return own | LIMITS | {"worse_by": "Is worse than at baseline by"}


def _watchable(instrument: Instrument) -> list[tuple[str, Any]]:
    code = instrument.code
    scales = [(f"{code} scale {scale.code}", scale.label) for scale in instrument.scales]
    items = [
        (f"{code} item {item.code}", Truncator(instrument.caption(item.code)).chars(75))
        for item in instrument.items
        if not instrument.kind(item.code).text
    ]
    groups = [(f"{instrument.name}: scores", scales), (f"{instrument.name}: answers", items)]
    return [group for group in groups if group[1]]
