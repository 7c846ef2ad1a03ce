"""fhirclient's models refuse an unknown key, a wrong type, or a needed element that is absent."""

import json

import pytest
from fhirclient.models.bundle import Bundle
from fhirclient.models.questionnaire import Questionnaire
from hypothesis import given

from exchange.fhir.questionnaire import questionnaire
from questionnaires import library
from tests.exchange.exporting import answer, exported, study_of
from tests.questionnaires import strategies
from tests.questionnaires.samples import diary, diary_source

SIGNS = {"<": "__lt__", "<=": "__le__", ">": "__gt__", ">=": "__ge__"}


def extensions(element):
    return {each.url.replace(":", "/").split("/")[-1]: each for each in element.extension or ()}


@pytest.mark.parametrize("code", library.codes())
def test_every_built_in_instrument_is_a_valid_questionnaire(code):
    instrument = library.builtin(code)
    items = Questionnaire(questionnaire(instrument)).item
    assert [item.linkId for item in items if item.type != "display"] == list(instrument.item)


def test_a_questionnaire_keeps_codes_weights_sliders_conditions_and_translations():
    resource = questionnaire(diary())
    item = {each.linkId: each for each in Questionnaire(resource).item}
    weights = {
        option.valueCoding.code: option.extension and option.extension[0].valueDecimal
        for option in item["drug"].answerOption
    }
    assert weights == {"none": 0, "mild": 1, "strong": 4, "other": None}
    assert extensions(item["q1"].answerOption[-1])["scored"].valueBoolean is False
    slider = extensions(item["worst"])
    assert (slider["minValue"].valueDecimal, slider["maxValue"].valueDecimal) == (0, 10)
    assert slider["questionnaire-itemControl"].valueCodeableConcept.coding[0].code == "slider"
    assert [end.text for end in item["worst"].item] == ["None", "Worst"]
    assert [test.as_json() for test in item["drug"].enableWhen] == [
        {"question": "worst", "operator": ">=", "answerDecimal": 5}
    ]
    assert resource["item"][0]["_text"]["extension"][0]["extension"] == [
        {"url": "lang", "valueCode": "pt"},
        {"url": "content", "valueString": "Alguma dor"},
    ]


def holds(test, answers):
    """As R4 defines each operator: != is true of an item with no answer."""
    found = answers.get(test.question)
    if test.operator == "exists":
        return (found is not None) == test.answerBoolean
    if found is None:
        return test.operator == "!="
    if test.operator in SIGNS:
        return getattr(float(found), SIGNS[test.operator])(test.answerDecimal)
    coding = test.answerCoding
    is_equal = str(found) == coding.code if coding else found == test.answerDecimal
    return is_equal == (test.operator == "=")


@pytest.mark.slow
@strategies.seeded
@given(strategies.conditions, strategies.responses)
def test_enable_when_opens_an_item_exactly_when_its_condition_does(condition, responses):
    instrument = diary(
        diary_source("response: words,", f"response: words, show_if: '{condition}',")
    )
    item = Questionnaire(questionnaire(instrument)).item[-1]
    assert bool(item.enableWhen) != ("sdc-questionnaire-enableWhenExpression" in extensions(item))
    join = all if item.enableBehavior == "all" else any
    for answers in responses if item.enableWhen else ():
        opened = join(holds(test, answers) for test in item.enableWhen)
        assert opened == instrument.item["note"].condition.holds(answers)


def test_a_response_tells_skipped_not_applicable_and_not_shown_apart(db, clock):
    study = study_of(diary())
    answer(study, "007", {"pain": 0, "worst": 7, "q1": 9, "q2": 2, "q3": 1, "note": "Ann"})
    bundle = Bundle(json.loads(exported(study, "pain-diary", format="fhir")))
    form, response = (entry.resource for entry in bundle.entry)
    assert response.questionnaire == f"{form.url}|{form.version}"
    assert (response.subject.identifier.value, response.status) == ("007", "completed")
    assert response.authored.as_json() == "2027-03-10"
    item = {each.linkId: each for each in response.item}
    assert "worst" not in item
    assert item["q1"].answer[0].valueCoding.display == "Does not apply"
    reasons = [extensions(item[code])["data-absent-reason"].valueCode for code in ("sleep", "note")]
    assert reasons == ["asked-declined", "masked"]
    assert extensions(extensions(response)["score"])["value"].valueDecimal == 7.5
