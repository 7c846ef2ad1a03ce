"""Recognising the formulas that Candor can convert: simple conditions, sums and means."""

from exchange.convert.building import Building, CannotConvert
from exchange.convert.conditions import Gate, Joined, Test
from exchange.convert.redcap.formulas import COMPARISONS, Formula, Operation, Variable
from exchange.convert.totals import Term, add_scale
from questionnaires.kinds import NUMBER, Code, as_code

TURNED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}
NOT_PLAIN = "it is not a plain sum or mean of items"


def gate(formula: Formula) -> Gate:
    match formula:
        case Operation("and" | "or" as word, parts):
            return Joined(word, [gate(part) for part in parts])
        case Operation(sign, (Variable() as variable, str(value))) if sign in COMPARISONS:
            return _test(variable, sign, value)
        case Operation(sign, (str(value), Variable() as variable)) if sign in COMPARISONS:
            return _test(variable, TURNED.get(sign, sign), value)
        case Variable(name, is_box=True):
            return Test(name, "=", 1)
    raise CannotConvert("it does more than compare fields with values")


def _test(variable: Variable, sign: str, value: str) -> Test:
    if not value.strip():
        if sign != "!=":
            raise CannotConvert(f"Candor cannot test that {variable.name} is blank")
        return Test(variable.name, "answered")
    # To REDCap, a box that nobody has touched is 0.
    on_blank = (sign == "=") == (value == "0") if variable.is_box else sign in ("!=", "<", "<=")
    return Test(variable.name, sign, value, holds_on_blank=on_blank)


def add_total(building: Building, name: str, title: str, formula: Formula) -> None:
    """Add a formula as a scale. In REDCap, sum() and mean() skip blanks, and + does not."""
    match formula:
        case Operation("sum" | "mean" | "+" as how, parts):
            is_mean = how == "mean"
        case Operation("/", (Operation("+" as how, parts), str(by))) if by == str(len(parts)):
            is_mean = True
        case _:
            raise CannotConvert(NOT_PLAIN)
    terms = [_term(part) for part in parts]
    fills_blanks = any(term.otherwise is not None for term in terms)
    if is_mean and fills_blanks:
        raise CannotConvert("it gives a blank a value in a mean")
    skips = how != "+" or fills_blanks
    add_scale(building, name, title, terms, score="mean" if is_mean else "sum", skips_blanks=skips)


def _term(formula: Formula) -> Term:
    match formula:
        case Variable(name):
            return Term(name, as_coded=True)
        case Operation("-", (str(total), Variable(name))):
            return Term(name, taken_from=_number(total), as_coded=True)
    return _recoded(formula)


def _recoded(formula: Formula) -> Term:
    """Read a field's weights from a formula like if([q1] = "a", 0, if([q1] = "b", 1, 0))."""
    names: set[str] = set()
    weights: dict[Code, float] = {}
    while True:
        match formula:
            case Operation("if", (Operation("=", (Variable(name), str(code))), str(weight), rest)):
                names.add(name)
                weights.setdefault(_code(code), _number(weight))
                formula = rest
            case str(last) if len(names) == 1:
                otherwise = None if last in ("", "NaN") else _number(last)
                return Term(names.pop(), weights=weights, otherwise=otherwise)
            case _:
                raise CannotConvert(NOT_PLAIN)


def _code(text: str) -> Code:
    try:
        return as_code(text)
    except ValueError:
        raise CannotConvert(NOT_PLAIN) from None


def _number(text: str) -> float:
    if not NUMBER.fullmatch(text) or len(text) > 15:
        raise CannotConvert(NOT_PLAIN)
    return float(text)
