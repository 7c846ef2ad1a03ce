import json

import pytest
from hypothesis import given

from candor_base.refusal import Refusal
from candor_base.text.multilingual import say
from exchange.fhir.questionnaire import questionnaire
from exchange.fhir.terms import OWN, STANDARD_EXPRESSION, standard
from questionnaires import library
from questionnaires.definition import Instrument
from tests.exchange.convert import dictionaries
from tests.questionnaires import strategies

SUM = "http://hl7.org/fhir/uv/sdc/StructureDefinition/sdc-questionnaire-calculatedExpression"


def convert(resource, form=None):
    return dictionaries.convert(json.dumps(resource).encode(), form)


def as_others_keep_it(data):
    """Without Candor's own extensions."""
    if isinstance(data, list):
        return [as_others_keep_it(each) for each in data if OWN not in str(_url(each))]
    return {k: as_others_keep_it(v) for k, v in data.items()} if isinstance(data, dict) else data


def _url(each):
    return each.get("url") if isinstance(each, dict) else ""


def asked(instrument):
    def answers(kind):
        return kind.name, kind.bounds, [(option.value, option.points) for option in kind.options]

    return [(i.code, say(i.text), answers(instrument.kind(i.code))) for i in instrument.items]


def assert_comes_back(instrument):
    exported = questionnaire(instrument)
    back, bare = convert(exported)[0], convert(as_others_keep_it(exported))[0]
    assert asked(back) == asked(bare) == asked(instrument)
    assert [item.show_if for item in back.items] == [item.show_if for item in instrument.items]
    for kept in ("code", "version", "scales", "wording", "filled_by", "languages"):
        assert getattr(back, kept) == getattr(instrument, kept)
    return back, bare


@pytest.mark.parametrize("code", library.codes())
def test_a_built_in_instrument_comes_back_from_fhir(code):
    instrument = library.builtin(code)
    back, _ = assert_comes_back(instrument)
    for tag in instrument.languages:
        was, now = (sorted({say(t, tag) for _, t in i.texts()}) for i in (instrument, back))
        assert now == was
    assert back.offered_languages == instrument.offered_languages


@strategies.seeded
@given(strategies.answered_instruments())
def test_any_instrument_comes_back_and_asks_the_same_patients(case):
    instrument, responses = case
    _, bare = assert_comes_back(instrument)
    for answers in responses:
        assert [i.code for i in bare.shown(answers)] == [i.code for i in instrument.shown(answers)]


@strategies.seeded
@given(strategies.conditions, strategies.responses)
def test_nested_conditions_come_back_without_candors_extensions(condition, responses):
    kinds = {
        code: {"options": [{"value": value, "label": "Label"} for value in values]}
        for code, values in strategies.CODES.items()
    } | {"sleep": {"number": {"min": 0, "max": 24}}}
    items = [{"code": code, "response": code, "text": code} for code in kinds]
    items.append({"code": "last", "response": "pain", "text": "Last", "show_if": condition})
    head = {"code": "own", "version": 1, "title": "Own", "languages": ["en"]}
    instrument = Instrument.model_validate(head | {"responses": kinds, "items": items})
    bare, notes = convert(as_others_keep_it(questionnaire(instrument)))
    if bare.item["last"].condition is None:
        # A test that no option passes is written as where(false), which Candor cannot say.
        assert "where(false)" in json.dumps(questionnaire(instrument))
        assert "last: Asked without its condition" in notes
        return
    for answers in responses:
        assert len(bare.shown(answers)) == len(instrument.shown(answers))


def in_portuguese(words):
    parts = [{"url": "lang", "valueCode": "pt"}, {"url": "content", "valueString": words}]
    return {"extension": [standard("translation", extension=parts)]}


def concept(code, weight, extension="itemWeight"):
    designation = [{"language": "pt", "value": f"{code} (pt)"}]
    weights = [standard(extension, valueDecimal=weight)]
    return {"code": code, "display": code, "designation": designation, "extension": weights}


def form(*items, **more):
    return {"resourceType": "Questionnaire", "name": "m", "language": "en", "item": items, **more}


def choice(link, **more):
    return {"linkId": link, "type": "choice", "text": link, "answerValueSet": "#often", **more}


OFTEN = {
    "resourceType": "ValueSet",
    "id": "often",
    "url": "urn:often",
    "compose": {"include": [{"concept": [concept("no", 0), concept("yes", 3, "ordinalValue")]}]},
}


def test_groups_value_sets_weights_translations_and_a_sum_are_carried_over():
    when = [{"question": "eats", "operator": "=", "answerBoolean": True}]
    part = "%resource.repeat(item).where(linkId='{}').answer.value.weight()"
    added = {"expression": f"{part.format('/a')} + {part.format('b')}"}
    inner = [choice("/a", _text=in_portuguese("Seca")), choice("b")]
    found, notes = convert(
        form(
            {"linkId": "eats", "type": "boolean", "text": "Do you eat?"},
            {"linkId": "g", "type": "group", "text": "At meals", "enableWhen": when, "item": inner},
            {
                "linkId": "t",
                "type": "decimal",
                "extension": [{"url": SUM, "valueExpression": added}],
            },
            contained=[OFTEN],
        )
    )
    item = found.item["a"]
    assert (item.text, item.show_if) == ({"en": "/a", "pt": "Seca"}, "eats = 1")
    assert say(item.recall) == "At meals"
    options = [(o.value, o.points, say(o.label, "pt")) for o in found.kind("b").options]
    assert options == [("no", 0, "no (pt)"), ("yes", 3, "yes (pt)")]
    assert (found.scale["t"].items, found.scale["t"].min_answered) == (("a", "b"), 2)
    assert (found.languages, found.offered_languages) == (("en", "pt"), ("en",))
    assert "/a (now a): Renamed" in notes


def test_a_value_set_may_come_in_the_bundle_and_is_never_fetched():
    resource = form(choice("a", answerValueSet="urn:often|2"))
    entries = [{"resource": each} for each in (form(name="other"), resource, OFTEN)]
    assert convert({"resourceType": "Bundle", "entry": entries}, "m")[0].kind("a").bounds == (0, 3)
    with pytest.raises(Refusal, match=r"a: its options are in the value set urn:often\|2"):
        convert(resource)


def test_a_code_that_is_a_number_is_no_score_and_no_expression_is_run():
    options = [{"valueCoding": {"code": code, "display": "Word"}} for code in ("3730", "3731")]
    cql = {"url": STANDARD_EXPRESSION, "valueExpression": {"expression": "IsPregnant"}}
    found, notes = convert(
        form(choice("a", answerValueSet=None, answerOption=options, extension=[cql]))
    )
    assert (found.kind("a").bounds, found.item["a"].show_if) == (None, None)
    assert "a: Asked without its condition “IsPregnant”" in notes


def test_an_option_that_lacks_a_weight_is_named_and_a_title_makes_a_code():
    options = [{"valueCoding": concept("no", 0)}, {"valueCoding": {"code": "unsure"}}]
    item = choice("a", answerValueSet=None, answerOption=options)
    found, notes = convert(form(item, name=None, title="Dry Mouth – 7"))
    assert found.code == "dry-mouth-7"
    assert "a: These options have no weight, so count as missing: unsure." in notes


def test_a_condition_changed_in_another_system_outranks_candors_own_copy():
    instrument, _ = convert(
        form(
            choice("a"),
            choice("b", enableWhen=[{"question": "a", "operator": "=", "answerString": "yes"}]),
            contained=[OFTEN],
        )
    )
    exported = questionnaire(instrument)
    exported["item"][1]["enableWhen"][0]["answerCoding"]["code"] = "no"
    assert convert(exported)[0].item["b"].show_if == 'a = "no"'


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b'{"resourceType":\n}', "line 2"),
        (b'{"resourceType": "Patient"}', "no FHIR Questionnaire, only: Patient"),
        (json.dumps(form({"linkId": ["a"]})).encode(), r"Questionnaire.item\[0\].linkId"),
        (b'{"a":' * 99 + b"1" + b"}" * 99, "nested"),
        (b"<Questionnaire/>", "XML"),
        (b"patient,q1\n1,2\n", "no column “Form Name”"),
    ],
)
def test_what_is_no_form_is_refused_with_the_reason(data, message):
    with pytest.raises(Refusal, match=message):
        dictionaries.convert(data)
