"""A sitting's responses, laid out for the template and its script."""

import json
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from functools import cached_property

from patients.models import Response
from patients.tablet.phrasebook import wording_key
from questionnaires.definition import Instrument
from questionnaires.kinds import AnswerKind, Code
from questionnaires.parts import Item
from studies.protocol import Protocol


@dataclass(frozen=True)
class Question:
    """One item, ready to render. `words` has the phrasebook's key for each of its texts."""

    id: str
    item: Item
    kind: AnswerKind
    words: dict[str, str]
    options: list[tuple[Code, str]]
    answer: Code | None
    reached: bool
    is_gap: bool
    required: bool

    @property
    def range_phrase(self) -> str:
        is_whole = self.kind.number and self.kind.number.decimals == 0
        return "enter-whole" if is_whole else "enter-number"

    @property
    def condition(self) -> str:
        return json.dumps(asdict(self.item.condition)) if self.item.condition else ""


@dataclass(frozen=True)
class Part:
    response: Response
    number: int
    required: tuple[str, ...]

    @property
    def title(self) -> str:
        return wording_key(self.response.version, ("title",))

    @property
    def instructions(self) -> str:
        return wording_key(self.response.version, ("instructions",))

    @cached_property
    def questions(self) -> list[Question]:
        return list(_questions(self.response, self.required))

    @property
    def shown_answers(self) -> str:
        """The answers that the plain form starts with, which it posts back as JSON."""
        return json.dumps(self.response.answers)

    @property
    def is_blank(self) -> bool:
        """Whether it has no answers yet, so that its HTML can be cached for all patients."""
        return self.response.version.pk is not None and not self.response.answers

    @property
    def gaps(self) -> list[Question]:
        return [question for question in self.questions if question.is_gap]

    @property
    def may_be_sent(self) -> bool:
        return not any(question.required for question in self.gaps)


def unfinished(responses: list[Response], protocol: Protocol | None) -> list[Part]:
    """Lay out the unfinished responses. With no protocol, as in a preview, none is required."""
    return [
        Part(response, number, _required(response.instrument, protocol) if protocol else ())
        for number, response in enumerate(responses, 1)
        if response.is_unfinished
    ]


def _required(instrument: Instrument, protocol: Protocol) -> tuple[str, ...]:
    return tuple(item for item in instrument.item if not protocol.may_skip(instrument.code, item))


def _questions(response: Response, required: tuple[str, ...]) -> Iterator[Question]:
    version, instrument = response.version, response.instrument
    worded = {place for place, _ in instrument.texts()}
    gaps = {item.code for item in response.gaps}
    for position, item in enumerate(instrument.items):
        kind, of_kind = instrument.kind(item.code), ("responses", item.response)
        places = {
            "text": ("items", position, "text"),
            "recall": ("items", position, "recall") if item.recall else ("recall",),
            "low": (*of_kind, "slider", "low"),
            "high": (*of_kind, "slider", "high"),
            "unit": (*of_kind, "number", "unit"),
        }
        yield Question(
            id=f"q{version.pk or 0}-{position}",
            item=item,
            kind=kind,
            words={name: wording_key(version, at) for name, at in places.items() if at in worded},
            options=[
                (option.value, wording_key(version, (*of_kind, "options", n, "label")))
                for n, option in enumerate(kind.options)
            ],
            answer=response.answers.get(item.code),
            reached=item.code in response.answers,
            is_gap=item.code in gaps,
            required=item.code in required,
        )
