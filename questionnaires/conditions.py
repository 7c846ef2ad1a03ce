"""When an item is shown: `pain = 1`, `q1 >= 2 and (q2 != 9 or q3 in [1, 2])`, `note answered`.

A condition is parsed, never run as code. A comparison with a missing answer is false.
`static/patient/conditions.js` evaluates the same tree on the tablet.
"""

import operator
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import reduce
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import AfterValidator

from questionnaires.kinds import Code, as_code

if TYPE_CHECKING:
    import pandas as pd

MOST_TOKENS = 200
MOST_BRACKETS = 50
TOKEN = re.compile(r"""\s*(<=|>=|!=|[=<>()\[\],]|'[^']+'|"[^"]+"|[^\s=!<>()\[\],'"]+)""")
ORDERINGS: dict[str, Callable[[Any, Any], Any]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


@dataclass(frozen=True)
class Comparison:
    item: str
    operator: str  # "in", "not in", "answered" or one of ORDERINGS
    values: tuple[Code, ...] = ()

    def __str__(self) -> str:
        values = [written(value) for value in self.values]
        if values[1:]:
            return f"{self.item} in [{', '.join(values)}]"
        sign = {"in": "=", "not in": "!="}.get(self.operator, self.operator)
        return " ".join([self.item, sign, *values])

    def holds(self, answers: Mapping[str, Code | None]) -> bool:
        answer = answers.get(self.item)
        if answer is None or self.operator == "answered":
            return answer is not None
        if self.operator in ORDERINGS:
            return bool(ORDERINGS[self.operator](answer, self.values[0]))
        return (answer in self.values) == (self.operator == "in")

    def holds_for(self, columns: Mapping[str, "pd.Series[Any]"]) -> "pd.Series[bool]":
        column = columns[self.item]
        if self.operator == "answered":
            return column.notna()
        if self.operator in ORDERINGS:
            holds: pd.Series[bool] = ORDERINGS[self.operator](column, self.values[0])
            return column.notna() & holds
        return column.notna() & (column.isin(self.values) == (self.operator == "in"))

    def comparisons(self) -> Iterator["Comparison"]:
        yield self


@dataclass(frozen=True)
class Junction:
    operator: str  # "and" or "or"
    parts: tuple["Condition", ...]

    def __str__(self) -> str:
        parts = (f"({part})" if isinstance(part, Junction) else str(part) for part in self.parts)
        return f" {self.operator} ".join(parts)

    def holds(self, answers: Mapping[str, Code | None]) -> bool:
        return (all if self.operator == "and" else any)(p.holds(answers) for p in self.parts)

    def holds_for(self, columns: Mapping[str, "pd.Series[Any]"]) -> "pd.Series[bool]":
        join = operator.and_ if self.operator == "and" else operator.or_
        return reduce(join, (part.holds_for(columns) for part in self.parts))

    def comparisons(self) -> Iterator[Comparison]:
        for part in self.parts:
            yield from part.comparisons()


Condition = Comparison | Junction


def parse(source: str) -> Condition:
    """Parse a condition. Raise a ValueError that says what was expected if it is invalid."""
    parser = _Parser(source)
    condition = parser.either()
    if parser.tokens:
        raise ValueError(f"expected `and` or `or` before {parser.tokens[0]}")
    return condition


def written(value: Code) -> str:
    if isinstance(value, str):
        return f"'{value}'" if '"' in value else f'"{value}"'
    return f"{Decimal(str(value)):f}"


def _parses(source: str) -> str:
    parse(source)
    return source


Source = Annotated[str, AfterValidator(_parses)]
"""A condition as a definition holds it."""


def renamed(source: str, old: str, new: str) -> str:
    """Replace an item's code in a condition, without changing values that are spelt the same."""
    before = "("

    def rename(token: re.Match[str]) -> str:
        nonlocal before
        is_item, before = before in ("(", "and", "or"), token[1].lower()
        return token[0].replace(old, new) if is_item and token[1] == old else token[0]

    return TOKEN.sub(rename, source)


class _Parser:
    def __init__(self, source: str) -> None:
        self.tokens: list[str] = TOKEN.findall(source)
        if stray := TOKEN.sub("", source).strip():
            raise ValueError(f"{stray[0]} does not belong in a condition")
        if len(self.tokens) > MOST_TOKENS:
            raise ValueError(f"a condition may have {MOST_TOKENS} words and signs at most")
        if self.tokens.count("(") > MOST_BRACKETS:
            raise ValueError(f"a condition may have {MOST_BRACKETS} pairs of brackets at most")

    def either(self) -> Condition:
        return self._joined("or", lambda: self._joined("and", self._term))

    def _joined(self, word: str, part: Callable[[], Condition]) -> Condition:
        parts = [part()]
        while self._takes(word):
            parts.append(part())
        return Junction(word, tuple(parts)) if len(parts) > 1 else parts[0]

    def _term(self) -> Condition:
        if self._takes("("):
            inner = self.either()
            self._expect(")")
            return inner
        item = self._word("an item")
        if self._takes("answered"):
            return Comparison(item, "answered")
        if self._takes("in"):
            return Comparison(item, "in", self._list())
        for sign in ("=", "!=", *ORDERINGS):
            if self._takes(sign):
                name = {"=": "in", "!=": "not in"}.get(sign, sign)
                return Comparison(item, name, (as_code(self._word("a value")),))
        raise ValueError(f"expected =, !=, <, <=, >, >=, `in` or `answered` after {item}")

    def _list(self) -> tuple[Code, ...]:
        self._expect("[")
        values = [as_code(self._word("a value"))]
        while self._takes(","):
            values.append(as_code(self._word("a value")))
        self._expect("]")
        return tuple(values)

    def _takes(self, token: str) -> bool:
        if found := bool(self.tokens) and self.tokens[0].lower() == token:
            self.tokens.pop(0)
        return found

    def _expect(self, token: str) -> None:
        if not self._takes(token):
            raise self._wanted(token)

    def _word(self, what: str) -> str:
        if not self.tokens or self.tokens[0][0] in "=!<>()[],":
            raise self._wanted(what)
        return self.tokens.pop(0).strip("'\"")

    def _wanted(self, what: str) -> ValueError:
        where = f"before {self.tokens[0]}" if self.tokens else "at the end"
        return ValueError(f"expected {what} {where}")
