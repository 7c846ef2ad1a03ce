"""Reading the conditions and calculations of FHIR items.

A few shapes of FHIRPath are recognised by their form. No expression is ever evaluated.
"""

import re

from exchange.convert.building import CannotConvert
from exchange.convert.conditions import Gate, Joined, Test
from exchange.convert.fhir.resources import Element
from exchange.convert.totals import Term
from questionnaires import conditions
from questionnaires.conditions import ORDERINGS
from questionnaires.kinds import Code

QUOTED = r"'(?:[^'\\]|\\.)*'"
LINK = rf"linkId\s*=\s*{QUOTED}"
ANSWER = (
    r"%resource(?:\.item|\.repeat\(item\)|\.descendants\(\))+"
    rf"\.where\((?P<links>{LINK}(?:\s+or\s+{LINK})*)\)\.answer(?:\.value[A-Za-z]*)?"
)
COMPARED = rf"(code|\$this)\s*(!=|<=|>=|[=<>])\s*({QUOTED}|-?[\d.]+)"
TESTED = re.compile(
    rf"{ANSWER}(?:\.where\((?P<tests>{COMPARED}(?:\s+or\s+{COMPARED})*)\))?\.exists\(\)"
)
ADDED = re.compile(
    rf"{ANSWER}(?P<weight>\.(?:weight|ordinal)\(\)"
    r"|\.extension\('[^']*/(?:ordinalValue|itemWeight)'\)\.value(?:Decimal)?)?(?P<sum>\.sum\(\))?"
)
UNKNOWN = "Candor runs no expression, and this is not one of the plain kinds that it knows"


def enabled_when(item: Element) -> Gate:
    tests = [_test(each) for each in item.all("enableWhen")]
    behaviour = item.word("enableBehavior")
    if tests[1:] and behaviour not in ("all", "any"):
        raise CannotConvert("it does not say whether all of its tests must hold, or any")
    return Joined("and" if behaviour == "all" else "or", tests)


def _test(test: Element) -> Test:
    name, sign, truth = test.word("question"), test.word("operator"), test.flag("answerBoolean")
    if sign == "exists":
        if not truth:
            raise CannotConvert(f"Candor cannot test that {name} is blank")
        return Test(name, "answered")
    coding = test.one("answerCoding")
    if sign not in ("=", "!=", *(() if coding else ORDERINGS)):
        raise CannotConvert(f"{name} cannot be tested with {sign or 'no operator'}")
    value: Code | None = test.number("answerDecimal", "answerInteger")
    if value is None:
        words = coding.word("code") or coding.word("display") or test.word("answerString")
        value = words if truth is None else int(truth)
    if value == "":
        raise CannotConvert(f"it compares {name} with something other than a code or a number")
    return Test(name, sign, value, holds_on_blank=sign == "!=")


def enabled_if(source: str) -> Gate:
    """Parse a FHIRPath condition, by replacing each test with a number for Candor's parser."""
    found: list[Gate] = []

    def numbered(match: re.Match[str]) -> str:
        compared = re.findall(COMPARED, match["tests"] or "")
        tests = [(sign, _unquoted(value)) for _, sign, value in compared] or [("answered", "")]
        found.append(Joined("or", [Test(n, *test) for n in _links(match) for test in tests]))
        return f" {len(found) - 1} answered "

    def gate(condition: conditions.Condition) -> Gate:
        if isinstance(condition, conditions.Comparison):
            return found[int(condition.item)]
        return Joined(condition.operator, [gate(part) for part in condition.parts])

    if not re.fullmatch(r"(?:and|or|[()\s])*", TESTED.sub("", source)):
        raise CannotConvert(UNKNOWN)
    try:
        return gate(conditions.parse(TESTED.sub(numbered, source)))
    except (ValueError, IndexError):
        raise CannotConvert(UNKNOWN) from None


def added(source: str) -> tuple[list[Term], bool]:
    """Parse a sum. Return its terms, and whether it skips blanks, as sum() does and + does not."""
    matches = list(ADDED.finditer(source))
    is_sum = re.fullmatch(r"\0(\+\0)*", "".join(ADDED.sub("\0", source).split()))
    if not is_sum or any(_links(match)[1:] and not match["sum"] for match in matches):
        raise CannotConvert(UNKNOWN)
    terms = [Term(name, as_coded=not m["weight"]) for m in matches for name in _links(m)]
    return terms, any(match["sum"] for match in matches)


def _links(match: re.Match[str]) -> list[str]:
    return [_unquoted(each) for each in re.findall(QUOTED, match["links"])]


def _unquoted(literal: str) -> str:
    return re.sub(r"\\(.)", r"\1", literal[1:-1]) if literal.startswith("'") else literal
