"""The scorer, used for one response and for a million alike.

It takes a frame with a row per response and a column per item, holding the codes as they were given
and NaN where there is none. A column is floats if its item's codes are all numbers.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, TypedDict

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from candor_base.refusal import MOST_LISTED, Fault, Refusal
from questionnaires.definition import Instrument
from questionnaires.kinds import AnswerKind, Code
from questionnaires.parts import Scale

Column = NDArray[np.float64]


class Score(TypedDict):
    """One scale of one response, as it is stored. `value` is None if too little was answered."""

    value: float | None
    answered: int
    of: int
    prorated: bool
    band: str | None


@dataclass(frozen=True)
class Scores:
    """The scores of many responses. `values` and `answered` have a column per scale."""

    instrument: Instrument
    values: pd.DataFrame
    answered: pd.DataFrame

    def prorated(self, scale: Scale) -> "pd.Series[bool]":
        count = len(self.instrument.items_beneath(scale))
        return self.values[scale.code].notna() & (self.answered[scale.code] < count)

    def bands(self, scale: Scale) -> "pd.Series[Any]":
        found = _bands(scale, self.values[scale.code].to_numpy())
        return pd.Series(found, index=self.values.index, dtype=object)

    def records(self) -> list[dict[str, Score]]:
        rows: list[dict[str, Score]] = [{} for _ in self.values.index]
        columns = self.values.to_numpy(float).T, self.answered.to_numpy().T
        for scale, values, counts in zip(self.instrument.scales, *columns, strict=True):
            of = len(self.instrument.items_beneath(scale))
            facts = values.tolist(), counts.tolist(), _bands(scale, values)
            for row, value, answered, band in zip(rows, *facts, strict=True):
                is_scored = not math.isnan(value)
                row[scale.code] = Score(
                    value=value if is_scored else None,
                    answered=answered,
                    of=of,
                    prorated=is_scored and answered < of,
                    band=band,
                )
        return rows


def answer_frame(
    instrument: Instrument, responses: Sequence[Mapping[str, Code | None]]
) -> pd.DataFrame:
    columns: dict[str, Any] = {}
    for code in instrument.item:
        given = [answers.get(code) for answers in responses]
        is_numeric = instrument.kind(code).is_numeric and str not in map(type, given)
        columns[code] = np.array(given, float) if is_numeric else pd.Series(given, dtype=object)
    return pd.DataFrame(columns)


def score(instrument: Instrument, answers: pd.DataFrame) -> Scores:
    """Score a frame of answers. Raise a `Refusal` if any is not an answer that its item takes."""
    if absent := [code for code in instrument.item if code not in answers]:
        faults = [Fault(code, "there is no such column") for code in absent]
        raise Refusal(f"The answers do not fit {instrument.name}:", faults)
    faults, total, columns = [], 0, {code: answers[code] for code in instrument.item}
    for code, column in columns.items():
        if not (kind := instrument.kind(code)).text:
            columns[code], problems = _accepted(kind, column)
            total += len(problems)
            faults += [Fault(f"row {r}, {code}", why) for r, why in problems[:MOST_LISTED].items()]
    if faults:
        raise Refusal(f"The answers do not fit {instrument.name}:", faults, total=total)
    return score_valid(instrument, pd.DataFrame(columns, copy=False))


def score_valid(instrument: Instrument, answers: pd.DataFrame) -> Scores:
    """Score answers that were already checked, when they were read or stored."""
    items = _item_points(instrument, answers)
    values: dict[str, Column] = {}
    answered: dict[str, NDArray[np.int16]] = {}
    for scale in instrument.scoring_order:
        beneath = {code: items[code] for code in instrument.items_beneath(scale)}
        answered[scale.code] = np.zeros(len(answers), np.int16)
        for column in beneath.values():
            answered[scale.code] += ~np.isnan(column)
        value = _combine(instrument, scale, values if scale.scales else beneath, len(answers))
        value[answered[scale.code] < instrument.answers_needed(scale)] = np.nan
        values[scale.code] = value
    return Scores(
        instrument,
        pd.DataFrame({code: values[code] for code in instrument.scale}, answers.index, copy=False),
        pd.DataFrame({code: answered[code] for code in instrument.scale}, answers.index),
    )


def visible(instrument: Instrument, answers: pd.DataFrame) -> pd.DataFrame:
    """Blank the answers to items that their conditions hide."""
    return pd.DataFrame(_visible(instrument, answers), copy=False)


def shown(instrument: Instrument, answers: pd.DataFrame) -> pd.DataFrame:
    """Say whether each item was shown to each respondent."""
    columns = _visible(instrument, answers)
    return pd.DataFrame(
        {i.code: i.condition.holds_for(columns) if i.condition else True for i in instrument.items},
        index=answers.index,
    )


def points(instrument: Instrument, answers: pd.DataFrame) -> pd.DataFrame:
    """Convert answers to points, before reversal. Missing, unscored and hidden ones are NaN.

    Items that can give no points, such as text, have no column.
    """
    return pd.DataFrame(_item_points(instrument, answers), index=answers.index, copy=False)


def keyed(instrument: Instrument, scale: Scale, parts: pd.DataFrame) -> pd.DataFrame:
    """Return a scale's parts with its reversals applied, given item points or scale values."""
    columns = {code: parts[code].to_numpy() for code in scale.parts}
    reversed_ = zip(scale.parts, _keyed(instrument, scale, columns), strict=True)
    return pd.DataFrame(dict(reversed_), index=parts.index)


def _accepted(
    kind: AnswerKind, column: "pd.Series[Any]"
) -> tuple["pd.Series[Any]", "pd.Series[Any]"]:
    """Return a column's codes, and for each row with an invalid answer, what is wrong."""
    codes, problems = {}, {}
    for given in column.dropna().unique().tolist():
        try:
            codes[given] = kind.accept(float(given) if isinstance(given, Real) else given)
        except ValueError as error:
            problems[given] = str(error)
    plain = column.astype(object)
    return plain.map(codes), plain.map(problems).dropna()


def _visible(instrument: Instrument, answers: pd.DataFrame) -> dict[str, "pd.Series[Any]"]:
    columns: dict[str, pd.Series[Any]] = {}
    for item in instrument.items:
        column = answers[item.code]
        hides = item.condition
        columns[item.code] = column.where(hides.holds_for(columns)) if hides else column
    return columns


def _item_points(instrument: Instrument, answers: pd.DataFrame) -> dict[str, Column]:
    counted = _visible(instrument, answers)
    kinds = {code: instrument.kind(code) for code in instrument.item}
    return {code: _points(kind, counted[code]) for code, kind in kinds.items() if kind.bounds}


def _points(kind: AnswerKind, codes: "pd.Series[Any]") -> Column:
    if any(option.points != option.value for option in kind.options):
        codes = codes.map({option.value: option.points for option in kind.options})
    return codes.to_numpy(float, na_value=np.nan)


def _keyed(instrument: Instrument, scale: Scale, parts: Mapping[str, Column]) -> Iterable[Column]:
    for code, (low, high) in zip(scale.parts, instrument.part_bounds(scale), strict=True):
        yield low + high - parts[code] if code in scale.reverse else parts[code]


def _combine(
    instrument: Instrument, scale: Scale, parts: Mapping[str, Column], rows: int
) -> Column:
    columns = _keyed(instrument, scale, parts)
    if scale.score == "difference":
        first, second = columns
        return first - second
    total, count, lowest, highest = np.zeros((4, rows))
    for column, (low, high) in zip(columns, instrument.part_bounds(scale), strict=True):
        given = ~np.isnan(column)
        np.add(total, column, out=total, where=given)
        count += given
        if scale.score == "percent":
            lowest += given * low
            highest += given * high
    # A scale of items is prorated over its gaps. A scale of scales needs every part.
    count[count < (len(scale.scales) or 1)] = np.nan
    if scale.score == "percent":
        return np.asarray(100 * (total - lowest) / np.where(count > 0, highest - lowest, np.nan))
    return np.asarray(total * len(scale.parts) / count if scale.score == "sum" else total / count)


def _bands(scale: Scale, values: Column) -> NDArray[np.object_]:
    limits = [band.under for band in scale.bands if band.under is not None]
    labels = np.array([*(band.label for band in scale.bands), None], dtype=object)
    # Rounded, so that a mean of exactly 3 is not put under 3 by the last bit of a float.
    found = labels[np.searchsorted(limits, values.round(9), side="right")]
    found[np.isnan(values)] = None
    return found
