"""An item's condition as FHIR's enableWhen or, where that cannot say it, as FHIRPath.

A comparison with a missing answer is false in Candor, while FHIR's != is then true. So a
comparison is spelt out, as tests of which any must hold or as tests of which all must.
"""

from collections.abc import Iterator
from typing import Any

from exchange.fhir.terms import STANDARD_EXPRESSION, Json, code_of, coding
from questionnaires.conditions import Comparison, Condition, Junction
from questionnaires.definition import Instrument


def enabling(instrument: Instrument, condition: Condition) -> Json:
    """Return the keys that give a FHIR item this condition."""
    for behaviour in ("any", "all"):
        if tests := _tests(instrument, condition, behaviour):
            return {"enableWhen": tests} | ({"enableBehavior": behaviour} if tests[1:] else {})
    expression = {"language": "text/fhirpath", "expression": _path(instrument, condition)}
    return {"extension": [{"url": STANDARD_EXPRESSION, "valueExpression": expression}]}


def _tests(instrument: Instrument, condition: Condition, behaviour: str) -> list[Json]:
    """Write a condition as a flat list of tests with this behaviour, or return [] if none can."""
    if isinstance(condition, Comparison):
        tests = list(_any_of(instrument, condition))
        return tests if behaviour == "any" or len(tests) == 1 else _all_of(instrument, condition)
    if (condition.operator == "or") != (behaviour == "any"):
        return []
    parts = [_tests(instrument, part, behaviour) for part in condition.parts]
    return [test for part in parts for test in part] if all(parts) else []


def _any_of(instrument: Instrument, test: Comparison) -> Iterator[Json]:
    options = instrument.kind(test.item).options
    if test.operator == "answered":
        yield _test(test, "exists", answerBoolean=True)
    elif options:
        for option in options:
            if test.holds({test.item: option.value}):
                yield _test(test, "=", answerCoding=coding(instrument, test.item, option.value))
    else:
        for sign in {"in": ["="], "not in": ["<", ">"]}.get(test.operator, [test.operator]):
            yield from (_test(test, sign, answerDecimal=value) for value in test.values)


def _all_of(instrument: Instrument, test: Comparison) -> list[Json]:
    answered = _test(test, "exists", answerBoolean=True)
    if options := instrument.kind(test.item).options:
        barred = [o.value for o in options if not test.holds({test.item: o.value})]
        codings = [coding(instrument, test.item, value) for value in barred]
        return [answered, *(_test(test, "!=", answerCoding=each) for each in codings)]
    if test.operator == "not in":
        return [answered, *(_test(test, "!=", answerDecimal=value) for value in test.values)]
    return []


def _test(test: Comparison, operator: str, **answer: Any) -> Json:
    return {"question": test.item, "operator": operator, **answer}


def _path(instrument: Instrument, condition: Condition) -> str:
    if isinstance(condition, Junction):
        parts = (_path(instrument, part) for part in condition.parts)
        return f"({f' {condition.operator} '.join(parts)})"
    value = f"%resource.item.where(linkId = {_quoted(condition.item)}).answer.value"
    if condition.operator == "answered":
        return f"{value}.exists()"
    if options := instrument.kind(condition.item).options:
        codes = [o.value for o in options if condition.holds({condition.item: o.value})]
        tests = [f"code = {_quoted(code_of(code))}" for code in codes]
    else:
        sign = {"in": "=", "not in": "!="}.get(condition.operator, condition.operator)
        tests = [f"$this {sign} {number}" for number in condition.values]
    return f"{value}.where({' or '.join(tests) or 'false'}).exists()"


def _quoted(text: str) -> str:
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'"
