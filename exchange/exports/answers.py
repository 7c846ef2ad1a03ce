"""An instrument's items and scales as columns, over all the versions that a study has used."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from candor_base.text.multilingual import say
from questionnaires.answerfile import exports
from questionnaires.definition import Answers, Instrument
from questionnaires.kinds import Code
from questionnaires.scoring import Score
from spreadsheets.table import folded
from spreadsheets.writing.table import Cell, Variable

YES_OR_NO: dict[Any, str] = {0: "No", 1: "Yes"}


class AnswerColumns:
    def __init__(self, versions: Sequence[Instrument], *, free_text: bool) -> None:
        """`versions` are in order. A column that a row's version lacks is "not shown" there."""
        self._versions = {each.version: each for each in versions}
        self._versions_with: dict[str, list[Instrument]] = defaultdict(list)
        for each in versions:
            for code in each.item:
                if free_text or not each.kind(code).text:
                    self._versions_with[code].append(each)
        self._first_missing = {
            code: exports.first_missing_code(each.kind(code) for each in having)
            for code, having in self._versions_with.items()
        }
        self._recoded = {each.version: self._recoding(each) for each in versions}
        self._scales = list(dict.fromkeys(code for each in versions for code in each.scale))
        self.variables = [self._item(code) for code in self._versions_with]
        self.variables += self._scores()

    def cells(self, version: int, answers: Answers, scores: dict[str, Score] | None) -> list[Cell]:
        """Return a response's cells. A missed form, or an item not reached, is empty."""
        cells: list[Cell] = [None] * len(self._first_missing)
        if answers:
            cells = list(self._answers(version, answers))
        for code in self._scales:
            if score := (scores or {}).get(code):
                prorated = None if score["value"] is None else int(score["prorated"])
                cells += (score["value"], score["answered"], prorated)
            else:
                cells += (None, None, None)
        return cells

    def _answers(self, version: int, answers: Answers) -> Iterator[Cell]:
        instrument, recoded = self._versions[version], self._recoded[version]
        shown = {item.code for item in instrument.shown(answers)}
        for code, first in self._first_missing.items():
            if code not in shown:
                yield first + exports.NOT_SHOWN
            elif code not in answers or code not in recoded:
                yield None
            elif (answer := answers[code]) is None:
                yield first + exports.SKIPPED
            elif isinstance(answer, str) and instrument.kind(code).text:
                yield exports.escaped(answer)
            else:
                yield recoded[code].get(answer, answer)

    def _recoding(self, instrument: Instrument) -> dict[str, dict[Code, int]]:
        """Return the missing code of each unscored option, for each exported item."""
        return {
            code: {
                option.value: self._first_missing[code] + place
                for place, option in exports.not_applicable(instrument.kind(code)).items()
            }
            for code, having in self._versions_with.items()
            if any(each is instrument for each in having)
        }

    def _item(self, code: str) -> Variable:
        having, first = self._versions_with[code], self._first_missing[code]
        labels: dict[Code, list[tuple[int, str]]] = defaultdict(list)
        reasons: dict[int, list[tuple[int, str]]] = defaultdict(list)
        for each in having:
            for option in each.kind(code).options:
                if missing := self._recoded[each.version][code].get(option.value):
                    reasons[missing].append((each.version, say(option.label)))
                else:
                    labels[option.value].append((each.version, say(option.label)))
        is_numeric = all(each.kind(code).is_numeric for each in having)
        is_choice = all(each.kind(code).options for each in having)
        return Variable(
            exports.item_column(code),
            _by_version((each.version, _question(each, code)) for each in having),
            "number" if is_numeric else "text",
            values={value: _by_version(said) for value, said in labels.items()},
            missing={first + exports.SKIPPED: "Skipped", first + exports.NOT_SHOWN: "Not shown"}
            | {n: f"Not applicable: {_by_version(said)}" for n, said in sorted(reasons.items())},
            is_whole=is_numeric and is_choice and all(isinstance(v, int) for v in labels),
        )

    def _scores(self) -> list[Variable]:
        taken, found = {folded(variable.name) for variable in self.variables}, []

        def named(code: str) -> str:
            taken.add(folded(name := exports.score_column(code, taken)))
            return name

        names = {code: named(code) for code in self._scales}
        for code, name in names.items():
            having = [each for each in self._versions.values() if code in each.scale]
            label = _by_version((each.version, _scale(each, code)) for each in having)
            title = having[-1].scale[code].label
            answered, prorated = named(f"{code}_answered"), named(f"{code}_prorated")
            found += [
                Variable(name, label, "number"),
                Variable(answered, f"{title}: items answered", "number", is_whole=True),
                Variable(prorated, f"{title}: prorated", "number", YES_OR_NO, is_whole=True),
            ]
        return found


def _question(instrument: Instrument, code: str) -> str:
    text, number = say(instrument.item[code].text), instrument.kind(code).number
    if instrument.wording == "stand-in":  # imported answers may be to the published words
        text = f"{instrument.item[code].label} (placeholder text: {text})"
    return f"{text} ({say(number.unit)})" if number and number.unit else text


def _scale(instrument: Instrument, code: str) -> str:
    scale = instrument.scale[code]
    low, high = instrument.bounds(scale)
    return f"{scale.label} ({low:g} to {high:g}, higher is {scale.higher_is})"


def _by_version(said: Iterable[tuple[int, str]]) -> str:
    """Join the wordings of several versions, naming the versions if they differ."""
    versions = defaultdict(list)
    for version, text in said:
        versions[text].append(f"v{version}")
    if len(versions) == 1:
        return next(iter(versions))
    return " / ".join(f"{', '.join(having)}: {text}" for text, having in versions.items())
