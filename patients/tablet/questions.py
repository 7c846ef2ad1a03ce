"""A sitting's responses, laid out for the template and its script."""

import json
from collections.abc import Iterator
from dataclasses import asdict, dataclass

from patients.models import Response
from patients.tablet.phrasebook import wording_key
from questionnaires.definition import Item
from questionnaires.kinds import AnswerKind, Code
from studies.protocol import Protocol


@dataclass(frozen=True)
class Question:
    """`words` holds the phrasebook's key for each piece of wording that the question has."""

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
        return (
            "enter-whole" if self.kind.number and self.kind.number.decimals == 0 else "enter-number"
        )

    @property
    def condition(self) -> str:
        return json.dumps(asdict(self.item.condition)) if self.item.condition else ""


@dataclass(frozen=True)
class Part:
    response: Response
    number: int
    title: str
    instructions: str
    questions: list[Question]

    @property
    def gaps(self) -> list[Question]:
        return [question for question in self.questions if question.is_gap]

    @property
    def may_be_sent(self) -> bool:
        return not any(question.required for question in self.gaps)


def unfinished(responses: list[Response], protocol: Protocol | None) -> list[Part]:
    """With no protocol, as in a trial, any item may be skipped."""
    return [
        Part(
            response=response,
            number=number,
            title=wording_key(response, ("title",)),
            instructions=wording_key(response, ("instructions",)),
            questions=list(_questions(response, protocol)),
        )
        for number, response in enumerate(responses, 1)
        if response.is_unfinished
    ]


def _questions(response: Response, protocol: Protocol | None) -> Iterator[Question]:
    instrument = response.instrument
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
            id=f"q{response.pk}-{position}",
            item=item,
            kind=kind,
            words={name: wording_key(response, at) for name, at in places.items() if at in worded},
            options=[
                (option.value, wording_key(response, (*of_kind, "options", n, "label")))
                for n, option in enumerate(kind.options)
            ],
            answer=response.answers.get(item.code),
            reached=item.code in response.answers,
            is_gap=item.code in gaps,
            required=protocol is not None and not protocol.may_skip(instrument.code, item.code),
        )
