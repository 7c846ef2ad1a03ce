"""The form of a timepoint."""

import re
from typing import Any, get_args

from django import forms
from django.utils.translation import gettext_lazy as _

from candor_base.editor.fields import WIDE, choice, code, code_from, filled, text, ticks
from candor_base.editor.working import Data, code_of
from candor_base.yaml import Place
from studies import descriptions
from studies.editor.draft import ProtocolForm, title_of
from studies.offsets import UNITS as LENGTHS
from studies.offsets import parse_limit
from studies.parts import MOST_OCCASIONS, Phase
from studies.protocol import ENROLLED

PHASES = [(phase, phase.capitalize()) for phase in get_args(Phase)]
UNITS = [(unit, f"{unit}s") for unit in LENGTHS]
SIDES = [(f"{unit} {side}", f"{unit}s {side}") for side in ("after", "before") for unit in LENGTHS]
TYPED = re.compile(r"([+-]?)\s*(.*?)\s*(day|week|month|year)s?", re.IGNORECASE | re.DOTALL)
GROUPS = {
    "": ("title", "phase", "code"),
    "When": ("at", "at_unit", "anchor", "opens", "closes"),
    "What is asked": ("instruments", "random_order"),
    "Who is asked": ("arms", "cohorts"),
    "Repeat": ("every", "every_unit", "times", "until", "margin", "margin_unit"),
}


class OrderedSelect(forms.SelectMultiple):
    """A widget for an ordered list: a menu for each entry, and an empty one to add another."""

    template_name = "studies/editor/ordered_select.html"
    use_fieldset = True

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        context = super().get_context(name, value, attrs)
        return context | {"entries": [*(value or []), ""], "choices": list(self.choices)}


class TimepointForm(ProtocolForm):
    keys = (
        *("code", "title", "phase", "anchor", "at", "window"),
        *("instruments", "random_order", "repeat", "arms", "cohorts"),
    )
    title = text("Name")
    phase = choice("Phase", PHASES)
    code = code("With another code, it is another timepoint.")
    at = text("Target day", inputmode="numeric")
    at_unit = choice("Unit", SIDES)
    anchor = choice("Counted from")
    opens = text("Window opens", "Days from the target: -7 is a week before.")
    closes = text("Window closes", _("Days from the target to the last day allowed."))
    instruments = forms.MultipleChoiceField(
        label="Questionnaires and forms", widget=OrderedSelect(WIDE)
    )
    random_order = forms.BooleanField(label="Ask them in random order", required=False)
    arms = ticks("Only these arms", hint="With none ticked, it is for every arm.")
    cohorts = ticks("Only these cohorts", hint="With none ticked, cohorts do not matter.")
    every = text("Every", "Leave it empty for a single visit.", required=False, inputmode="numeric")
    every_unit = choice("Unit of the repeat", UNITS)
    times = text(
        _("Maximum number of visits"),
        _("Including the first."),
        required=False,
        inputmode="numeric",
    )
    until = choice("Stop at")
    margin = text(
        "Stop offset", "Such as 3 weeks after that event.", required=False, inputmode="numeric"
    )
    margin_unit = choice("Unit of the stop", SIDES)

    def shown(self) -> Data:
        repeat = self.entry.get("repeat", {})
        until, margin = _stop(repeat.get("until", ""))
        opens, closes = self.entry["window"]
        every, every_unit = _length(repeat.get("every", ""))
        return {
            **super().shown(),
            **dict(zip(("at", "at_unit"), _sided(self.entry["at"]), strict=True)),
            **dict(zip(("margin", "margin_unit"), _sided(margin), strict=True)),
            **{"opens": opens, "closes": closes, "every": every, "every_unit": every_unit},
            **{"times": repeat.get("times", ""), "until": until},
            **{key: self.entry.get(key, []) for key in ("instruments", "arms", "cohorts")},
            "random_order": self.entry.get("random_order", False),
        }

    def prepare(self) -> None:
        events = {event: descriptions.event_label(event) for event in self._events()}
        self.offer("anchor", events | self._answers())
        self.offer("until", {"": "No event"} | events)
        self.offer("instruments", {code: self.catalogue.name(code) for code in self.catalogue})
        self.offer("arms", {arm: arm for arm in self.draft.codes("arms")})
        self.offer("cohorts", self.draft.titles("cohorts"))
        for key in ("arms", "cohorts"):
            if not self.draft.codes(key) and not self.entry.get(key):
                del self.fields[key]

    def groups(self) -> list[tuple[str, list[forms.BoundField]]]:
        found = [(t, [self[n] for n in names if n in self.fields]) for t, names in GROUPS.items()]
        return [(title, fields) for title, fields in found if fields]

    def stored(self, values: Data) -> Data:
        until = values["until"]
        if until and values["margin"]:
            margin = _offset(values["margin"], values["margin_unit"])
            until += f" - {margin[1:]}" if margin.startswith("-") else f" + {margin}"
        every = values["every"] and _offset(values["every"], values["every_unit"])
        return {key: values.get(key) for key in self.keys} | {
            "code": code_from(values, "title"),
            "at": _offset(values["at"] or "0", values["at_unit"]),
            "window": [values[end].replace("−", "-") for end in ("opens", "closes")],
            "repeat": filled({"every": every, "times": values["times"], "until": until}.items()),
        }

    def field_at(self, place: Place) -> str | None:
        match place:
            case ("window", 1):
                return "closes"
            case ("window", *_):
                return "opens"
            case ("repeat", "until"):
                return "until" if self.initial["until"] not in self._events() else "margin"
            case ("repeat", *rest):
                return "times" if rest == ["times"] else "every"
        return super().field_at(place) or "code"

    def _events(self) -> list[str]:
        return [ENROLLED, *self.draft.codes("events")]

    def _answers(self) -> dict[str, str]:
        """Return an anchor for each visit of the timepoints above this one."""
        visits: dict[str, str] = {}
        for row in self.draft.rows("timepoints")[: self.draft.position]:
            code, title = code_of(row), title_of(row)
            if times := str(row.get("repeat", {}).get("times", "")):
                turns = min(int(times), MOST_OCCASIONS) if re.fullmatch("[0-9]{1,4}", times) else 0
                visits |= {f"{code}-{n}": f"{title} {n}" for n in range(1, turns + 1)}
            elif code:
                visits[code] = title
        return {f"answered {code}": f"The day “{t}” is answered" for code, t in visits.items()}


def _length(typed: str) -> tuple[str, str]:
    """Split a typed length into its signed number and unit, even if the number is invalid."""
    match = TYPED.fullmatch(typed.strip())
    return (match[1].strip("+") + match[2], match[3].lower()) if match else (typed, "day")


def _sided(typed: str) -> tuple[str, str]:
    number, unit = _length(typed)
    return number.removeprefix("-"), f"{unit} {'before' if number.startswith('-') else 'after'}"


def _offset(number: str, sided_unit: str) -> str:
    unit, _, side = sided_unit.partition(" ")
    return f"{'-' if side == 'before' else ''}{number} {unit}{'' if number == '1' else 's'}"


def _stop(until: str) -> tuple[str, str]:
    """Split `until` into its event and the offset as it was typed."""
    try:
        event, _ = parse_limit(until)
    except ValueError:
        event = until.partition(" ")[0]
    return event, until.strip().removeprefix(event).strip()
