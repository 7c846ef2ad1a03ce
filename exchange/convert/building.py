"""A definition that a converter is building, with notes on what it could not convert."""

import json
import re
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from pydantic import ValidationError

from candor_base.refusal import Fault, Refusal
from candor_base.text.languages import tag_of
from candor_base.text.multilingual import Text
from questionnaires import explanation
from questionnaires.definition import MOST_ITEMS, Instrument
from questionnaires.kinds import AnswerKind

Data = dict[str, Any]

LONGEST_CODE = 64
NO_LIMIT = 999_999


class CannotConvert(Exception):
    """A part of the file cannot be converted. The message says why."""


@dataclass(frozen=True)
class Converted:
    data: Data
    notes: list[str]


@dataclass
class Building:
    """A definition in progress. Each item has its own kind of answer, for formulas to weight."""

    name: str
    title: Text
    general: list[str]
    as_draft: bool = False
    about: Data = field(default_factory=dict)
    items: dict[str, Data] = field(default_factory=dict)
    kinds: dict[str, AnswerKind] = field(default_factory=dict)
    scales: list[Data] = field(default_factory=list)
    codes: dict[str, str] = field(default_factory=dict)
    """Each item's code, by its name in the file."""
    faults: list[Fault] = field(default_factory=list)
    """What makes the whole form unusable."""
    _remarks: dict[str, dict[str, None]] = field(default_factory=dict)

    def note(self, place: str, remark: str) -> None:
        """Add a note. Places with the same remark are listed together."""
        self._remarks.setdefault(remark, {})[place] = None

    def assume(self, sentence: str) -> None:
        """Add a note, and keep it in the definition too, since a note can be dismissed."""
        self.general.append(sentence)
        self.about.setdefault("assumed", []).append(sentence)

    def speak(self, stated: str, given: str | None) -> str:
        """Set and return the wording's language: the file's, or else the user's."""
        if given and not tag_of(given):
            raise Refusal(f"{given} is not a language. Give a tag, such as en or pt-br.")
        tag = tag_of(stated) or tag_of(given or "")
        if tag is None:
            self.general.append("The file does not name its language, so it is marked as English.")
        self.about["languages"] = [tag or "en"]
        return tag or "en"

    def add(self, name: str, kind: Data, *, shared_as: str = "", **item: Any) -> str:
        """Add an item, and return its code. `shared_as` is the file's name for its answers."""
        if len(self.items) == MOST_ITEMS:
            raise Refusal(f"{self.name} makes more than {MOST_ITEMS:,} items. Split it first.")
        try:
            checked = AnswerKind.model_validate(kind)
        except ValidationError as error:
            why = error.errors()[0]["msg"].removeprefix("Value error, ")
            raise CannotConvert(f"its answers cannot be used ({why})") from None
        code = self.codes[name] = unused_code(name, self.items)
        if code != name:
            rule = f"a code is up to {LONGEST_CODE} letters, digits, _ . or -, and unlike any other"
            self.note(f"{name} (now {code})", f"Renamed, since {rule}. Match it by hand to import.")
        self.kinds[code] = checked
        given = {key: value for key, value in item.items() if value}
        self.items[code] = {"code": code, "response": shared_as, **given}
        return code

    def span(self, place: str, low: float | None, high: float | None) -> Data:
        if low is None or high is None:
            wide = f"−{NO_LIMIT:,} or {NO_LIMIT:,}"
            self.note(place, f"A number needs two limits, and {wide} stands for one not given.")
        return {"min": -NO_LIMIT if low is None else low, "max": NO_LIMIT if high is None else high}

    def yes_or_no(self, yes: str = "Yes", no: str = "No") -> Data:
        if not self.about["languages"][0].startswith("en") or self.about["languages"][1:]:
            self.note(f"{yes} and {no}", "The file has no words for these. Translate them.")
        return {"options": [{"value": 1, "label": yes}, {"value": 0, "label": no}]}

    def definition(self) -> Data:
        responses: Data = {}
        names: dict[tuple[str, str], str] = {}
        items = []
        for code, item in self.items.items():
            kind = self.kinds[code].model_dump(mode="json", exclude_defaults=True)
            key = item["response"], json.dumps(kind)
            if key not in names:
                names[key] = unused_code(item["response"] or code, responses)
                responses[names[key]] = kind
            items.append(item | {"response": names[key]})
        head = {"code": unused_code(self.name, ()), "version": 1, "title": self.title}
        return head | self.about | {"responses": responses, "items": items, "scales": self.scales}

    def finish(self) -> Converted:
        if self.faults:
            raise Refusal(f"{self.name} cannot be converted:", self.faults)
        if not self.items:
            why = [Fault("", remark) for remark in self._remark_lines()]
            raise Refusal(f"{self.name} has no question that Candor can ask.", why)
        for code, kind in self.kinds.items():
            if kind.options and not kind.bounds:
                self.note(code, "The options keep their codes, and are unscored until weighted.")
            elif bare := [str(option.value) for option in kind.options if option.points is None]:
                self.note(
                    code, f"These options have no weight, so count as missing: {', '.join(bare)}."
                )
        undirected = [scale["code"] for scale in self.scales if "higher_is" not in scale]
        self._note_undirected(undirected)
        data = self.definition()
        data["scales"] = [{"higher_is": "worse"} | scale for scale in data["scales"]]
        instrument = Instrument.from_data(data, name=self.name)
        data = instrument.to_data()
        for scale in data.get("scales", ()):
            if self.as_draft and scale["code"] in undirected:
                del scale["higher_is"]
        gaps = explanation.language_gaps(instrument)
        return Converted(data, [*self.general, *gaps, *self._remark_lines()])

    def _note_undirected(self, scales: list[str]) -> None:
        unsaid = f"The file does not say whether higher is better or worse on {', '.join(scales)}."
        if scales and self.as_draft:
            self.general.append(f"{unsaid} Choose under Scales.")
        elif scales:
            self.assume(f"{unsaid} `higher_is: worse` is a placeholder: check it.")

    def _remark_lines(self) -> list[str]:
        return [f"{', '.join(places)}: {remark}" for remark, places in self._remarks.items()]


def unused_code(name: str, taken: Collection[str]) -> str:
    """Make a valid code from a name, numbering it if it is taken."""
    stem = re.sub(r"[^\w.-]+", "_", re.sub(r"^\W+", "", name)) or "item"
    used = {code.casefold() for code in taken}
    endings = (f"_{n}" if n > 1 else "" for n in count(1))
    codes = (stem[: LONGEST_CODE - len(ending)] + ending for ending in endings)
    return next(code for code in codes if code.casefold() not in used)
