"""REDCap's branching logic and calculations, parsed into a tree. Nothing is ever evaluated."""

import re
from dataclasses import dataclass

from exchange.convert.building import CannotConvert

TOKEN = re.compile(
    r"""(?:\#|//)[^\n]*
    |("[^"]*"|'[^']*'|(?:\[[^\[\]]*\])+|\d+\.?\d*|\.\d+|\w+|<>|[<>!=]=|&&|\|\||\S)""",
    re.VERBOSE,
)
SPELLINGS = {"&&": "and", "||": "or", "==": "=", "<>": "!="}
COMPARISONS = ("=", "!=", "<", "<=", ">", ">=")
LOOSEST_FIRST = (("or",), ("and",), COMPARISONS, ("+", "-"), ("*", "/"), ("^",))
MOST_DEPTH = 40
MOST_TOKENS = 20_000


@dataclass(frozen=True)
class Variable:
    name: str
    is_box: bool = False


@dataclass(frozen=True)
class Operation:
    """An operator or a function. A run of one operator, as in a + b + c, is one operation."""

    name: str
    parts: tuple["Formula", ...]


Formula = Variable | Operation | str
"""A number or a quoted text is the text itself, since REDCap does not tell them apart."""


def parse(source: str) -> Formula:
    parser = _Parser([word for word in TOKEN.findall(source) if word])
    if len(parser.tokens) > MOST_TOKENS:
        raise CannotConvert("it is too long")
    formula = parser.operation(0, 0)
    if parser.tokens:
        raise CannotConvert(f"{parser.tokens[0]} is out of place in it")
    return formula


def box_column(variable: str, code: str) -> str:
    """Return the name that REDCap's exports give to one box of a checkbox field."""
    return f"{variable}___{re.sub(r'[^a-z0-9_]', '_', code.lower())}"


class _Parser:
    def __init__(self, tokens: list[str]) -> None:
        self.tokens = tokens

    def operation(self, level: int, depth: int) -> Formula:
        if depth > MOST_DEPTH:
            raise CannotConvert("it is nested too deeply")
        if level == len(LOOSEST_FIRST):
            return self._term(depth + 1)
        found, last = self.operation(level + 1, depth), None
        while sign := self._takes(*LOOSEST_FIRST[level]):
            before = found.parts if sign == last and isinstance(found, Operation) else (found,)
            found, last = Operation(sign, (*before, self.operation(level + 1, depth))), sign
        return found

    def _term(self, depth: int) -> Formula:
        if self._takes("("):
            return self._closed(self.operation(0, depth))
        word = self.tokens.pop(0) if self.tokens else "its end"
        if word == "-" and self.tokens and self.tokens[0][0].isdigit():
            return f"-{self.tokens.pop(0)}"
        if word[0] in "'\"" and len(word) > 1:
            return word[1:-1]
        if re.fullmatch(r"\d+\.?\d*|\.\d+", word):
            return word
        if named := re.fullmatch(r"\[(\w+)(?:\(([^()]+)\))?\]", word):
            name, box = named.groups()
            return Variable(box_column(name, box), True) if box else Variable(name)
        if word[0] == "[":
            raise CannotConvert(f"{word} is not a plain field of this form")
        if word.isidentifier() and self._takes("("):
            parts = [self.operation(0, depth)]
            while self._takes(","):
                parts.append(self.operation(0, depth))
            return self._closed(Operation(word.lower(), tuple(parts)))
        raise CannotConvert(f"it cannot be read at {word}")

    def _closed(self, formula: Formula) -> Formula:
        if not self._takes(")"):
            raise CannotConvert("a bracket in it is not closed")
        return formula

    def _takes(self, *wanted: str) -> str | None:
        word = SPELLINGS.get(self.tokens[0], self.tokens[0].lower()) if self.tokens else ""
        if word not in wanted:
            return None
        self.tokens.pop(0)
        return word
