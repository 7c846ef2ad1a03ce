"""How two versions of an instrument differ: in words for a reader, and in kind for rescoring."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Any

from candor_base.text.languages import english_name
from candor_base.text.multilingual import Text, covers, say
from candor_base.yaml import Place
from questionnaires import explanation
from questionnaires.definition import Instrument
from questionnaires.kinds import AnswerKind

ASPECTS = ("Questions", "Wording", "Scoring", "About")
UNWORDED: Any = {
    "options": {"__all__": {"label", "weight", "scored"}},
    "slider": {"low", "high"},
    "number": {"unit"},
}

Fact = tuple[str, str, str]
"""Its aspect, its subject, and its language if it is wording."""


@dataclass(frozen=True)
class Difference:
    aspect: str
    subject: str
    language: str
    before: str
    after: str

    @property
    def sides(self) -> tuple[str, str]:
        return self.before, self.after

    def marked(self) -> list[list[tuple[str, bool]]]:
        """Split both sides into pieces and mark the changed ones. Mark none if most has changed."""
        words = [re.findall(r"\w+\s*|\W", side) for side in self.sides]
        old, new = ([word.strip() for word in side] for side in words)
        matcher = SequenceMatcher(None, old, new)
        if matcher.ratio() < 0.6:
            return [[(side, False)] if side else [] for side in self.sides]
        steps = matcher.get_opcodes()
        return [
            [("".join(words[0][i:j]), step != "equal") for step, i, j, _, _ in steps if i < j],
            [("".join(words[1][i:j]), step != "equal") for step, _, _, i, j in steps if i < j],
        ]


def between(old: Instrument, new: Instrument) -> list[Difference]:
    before, after = dict(_facts(old, new)), dict(_facts(new, old))
    found = [
        Difference(*fact, before.get(fact, ""), after.get(fact, ""))
        for fact in after | before
        if before.get(fact, "") != after.get(fact, "")
    ]
    return sorted(found, key=lambda each: ASPECTS.index(each.aspect))


def take_the_same_answers(one: Instrument, other: Instrument) -> bool:
    """Say whether both have the same items, order, conditions and answer codes."""

    def outline(each: Instrument) -> list[object]:
        kinds = (each.kind(code).model_dump(exclude=UNWORDED) for code in each.item)
        return [(i.code, i.condition, kind) for i, kind in zip(each.items, kinds, strict=True)]

    return outline(one) == outline(other)


def score_alike(one: Instrument, other: Instrument) -> bool:
    return one.scale.keys() == other.scale.keys() and all(
        _scoring_rules(one, code) == _scoring_rules(other, code) for code in one.scale
    )


def share_scale(one: Instrument, other: Instrument, code: str) -> bool:
    both = code in one.scale and code in other.scale
    return both and _scoring_rules(one, code)[0] == _scoring_rules(other, code)[0]


def corrects_scoring(old: Instrument, new: Instrument) -> bool:
    """Say whether the new version changes the scoring and nothing that patients read."""
    return (
        take_the_same_answers(old, new)
        and all(_read(old, tag) == _read(new, tag) for tag in old.offered_languages)
        and not score_alike(old, new)
    )


def _scoring_rules(instrument: Instrument, code: str) -> tuple[object, object]:
    """Summarise how a scale is computed and how it is interpreted, for comparing versions."""
    scale = instrument.scale[code]
    codes = scale.parts if scale.score == "difference" else sorted(scale.parts)
    parts = [
        (c, _scoring_rules(instrument, c)[0] if scale.scales else _points(instrument.kind(c)))
        for c in codes
    ]
    value = parts, set(scale.reverse), scale.score, instrument.answers_needed(scale)
    return value, (scale.higher_is, scale.bands, scale.threshold, scale.meaningful_change)


def _points(kind: AnswerKind) -> object:
    return kind.bounds, {option.value: option.points for option in kind.options}


def item_texts(instrument: Instrument, code: str) -> list[Text | None]:
    """List what a patient reads at an item: its question, recall period and answers."""
    item, kind = instrument.item[code], instrument.kind(code)
    texts = [item.text, item.recall or instrument.recall, *(o.label for o in kind.options)]
    texts += [kind.slider.low, kind.slider.high] if kind.slider else []
    return [*texts, kind.number.unit] if kind.number else texts


def _read(instrument: Instrument, tag: str) -> list[str | None]:
    texts = [instrument.title, instrument.instructions]
    texts += [text for code in instrument.item for text in item_texts(instrument, code)]
    return [say(text, tag) if text and covers(text, tag) else None for text in texts]


def _facts(instrument: Instrument, other: Instrument) -> Iterator[tuple[Fact, str]]:
    about = {
        "Name": instrument.name,
        "Filled in by": instrument.filled_by.capitalize(),
        "Wording": "Published" if instrument.wording == "published" else "Placeholder text",
        "Languages offered": ", ".join(map(english_name, instrument.offered_languages)),
        "Machine-translated": ", ".join(map(english_name, instrument.machine_drafted)),
        "Structure only": "Yes" if instrument.structure_only else "No",
        "Citation": instrument.citation or "",
        "Where to get the wording": instrument.wording_source or "",
        "Assumptions": " ".join(instrument.assumed),
        **{f"Topic of {item.code}": item.topic or "" for item in instrument.items},
        **{f"Name of {scale.code}": say(scale.title) for scale in instrument.scales},
    }
    yield from ((("About", subject, ""), words) for subject, words in about.items())
    yield ("Questions", "Order", ""), ", ".join(c for c in instrument.item if c in other.item)
    scales = (code for code in instrument.scale if code in other.scale)
    yield ("About", "Order of the scales", ""), ", ".join(scales)
    for item in instrument.items:
        condition = f", only if {item.show_if}" if item.show_if else ""
        yield ("Questions", item.code, ""), f"Answered with {item.response}{condition}"
    for name, kind in instrument.responses.items():
        yield ("Questions", f"Answers: {name}", ""), _codes(kind)
        counts = (f"{o.value} {_counts(o.points)}" for o in kind.options if o.points != o.value)
        yield ("Scoring", f"Weights: {name}", ""), "; ".join(counts)
    for scale in instrument.scales:
        yield ("Scoring", scale.code, ""), " ".join(explanation.scoring(instrument, scale))
    for place, text in instrument.texts():
        for tag in (tag for tag in instrument.languages if covers(text, tag)):
            yield ("Wording", _subject(instrument, place), tag), say(text, tag)


def _codes(kind: AnswerKind) -> str:
    if span := kind.span:
        settings = span.model_dump(exclude={"low", "high", "unit"}, exclude_none=True)
        return f"A {kind.name}: " + ", ".join(f"{k} {v:.15g}" for k, v in settings.items())
    return ", ".join(str(o.value) for o in kind.options) or explanation.answers(kind)


def _counts(points: float | None) -> str:
    return "is not scored" if points is None else f"counts as {points:.15g}"


def _subject(instrument: Instrument, place: Place) -> str:
    match place:
        case ("items", int(n), key):
            return instrument.items[n].code + (", recall period" if key == "recall" else "")
        case ("responses", str(name), "options", int(n), _):
            return f"{name}, option {instrument.responses[name].options[n].value}"
        case ("responses", name, _, key):
            return f"{name}, {key}" + ("" if key == "unit" else " end")
    return {"recall": "Recall period"}.get(str(place[0]), str(place[0]).capitalize())
