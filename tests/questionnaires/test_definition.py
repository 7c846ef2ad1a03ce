import pytest

from candor_base.refusal import Refusal
from candor_base.text.multilingual import say
from tests.questionnaires.samples import PAIN_DIARY, diary, diary_source, diary_with


def faults_of(source):
    with pytest.raises(Refusal) as refused:
        diary(source)
    return refused.value.lines


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("code: pain-diary", "code: pain diary", 1, "with no space"),
        ("version: 1", "version: one", 2, "version: should be a whole number"),
        ("version: 1", "version: 1\nauthor: Me", 3, "author: is not a key that belongs here"),
        ("version: 1", "version: 1\nmachine_drafted: [es]", 3, "es is not listed under languages"),
        ("pt: Diário da dor", "es: Diario", 3, "title: es is not listed under languages"),
        ("pt: Diário da dor", "EN: Diary", 3, "title: has the same language twice"),
        ("[en, pt]", "[en, portuguese]", 4, "portuguese is not a language tag"),
        ("[en, pt]", "[en, pt, EN]", 4, "en is given twice"),
        ("[en, pt]", "en", 4, "languages: should be a list"),
        ("{value: 3,", "{value: 2.0,", 10, "amount: two options have the value 2"),
        ("{min: 0, max: 10,", "{min: 10, max: 10,", 23, "min should be less than max"),
        ("text: {max_length: 20}", "options: []", 26, "needs exactly one of options, slider"),
        ("response: no_yes", "response: no_yess", 29, "(did you mean no_yes?)"),
        ("pain = 1", "pain is 1", 30, "worst > show_if: expected =, !="),
        ("pain = 1", "pain = 2", 30, "pain: 2 is not one of 0, 1"),
        ("pain = 1", "q1 = 1", 30, "q1 is not an earlier item"),
        ("pain = 1", "worst = 1", 30, "worst is not an earlier item"),
        ("worst >= 5", "worst >= high", 31, ">= compares numbers only"),
        ("pt: Sono}}", "pt: Sono}, show_if: drug > 1}", 35, "> compares numbers only"),
        ("code: note", "code: Q1", 36, "Q1 is given twice"),
        ("[q1, q2, q3]", "[q1, q22, q3]", 39, "burden > items: q22 is not an item"),
        ("[q1, q2, q3]", "[q1, q1, q3]", 39, "q1 is given twice"),
        ("[q1, q2, q3]", "[q1, note, q3]", 39, "note has no range of numbers to score"),
        ("reverse: [q3]", "reverse: [sleep]", 40, "sleep is not part of this scale"),
        ("score: sum", "score: difference", 41, "a difference needs exactly two parts"),
        ("score: sum", "score: sum\n    min_answered: 4", 42, "more than the scale’s 3 items"),
        ("under: 8", "under: 5", 43, "from the lowest scores to the highest"),
        ("{label: high}", "{label: high, under: 10}", 43, "the last takes the rest"),
        ("{over: 6}", "{over: 6, under: 2}", 44, "needs exactly one of over and under"),
        ("{over: 6}", "{over: 9}", 44, "no score is over 9, as the scale runs from 3 to 9"),
        ("items: [drug], ", "", 46, "relief: needs either items or scales"),
        ("[burden, intensity]", "[burden, intense]", 47, "intense is not a scale"),
        ("[burden, intensity]", "[burden, overall]", 37, "made of itself: overall > overall"),
    ],
)
def test_a_fault_names_its_line(old, new, line, words):
    [fault] = faults_of(diary_source(old, new))
    assert fault.startswith(f"line {line}, ")
    assert words in fault


def test_faults_are_listed_together():
    source = diary_source("pain = 1", "pain = 2").replace("[q1, q2, q3]", "[q1, q3, x, y]")
    assert [fault.split(",")[0] for fault in faults_of(source)] == ["line 30", "line 39", "line 39"]


def test_free_text_can_only_be_tested_for_an_answer():
    more = "  - {code: more, response: words, text: More, show_if: %s}\nscales:\n"
    assert "more" in diary(diary_source("scales:\n", more % "note answered")).item
    [fault] = faults_of(diary_source("scales:\n", more % "note = ouch"))
    assert "can only be tested with `answered`" in fault


def test_a_language_with_a_gap_is_not_offered():
    assert diary().offered_languages == ("en", "pt")
    assert diary(diary_source(", pt: Morfina", "")).offered_languages == ("en",)


def test_some_language_has_to_be_complete():
    source = diary_source(", pt: Morfina", "").replace("en: Walking, ", "")
    assert faults_of(source) == ["line 4, languages: no language has all of the wording"]


def test_missing_wording_falls_back_to_english_and_then_to_any_language():
    assert say({"pt": "Dor", "en": "Pain"}, "pt") == "Dor"
    assert say({"pt": "Dor", "en": "Pain"}, "es") == "Pain"
    assert say({"pt": "Dor"}, "es") == "Dor"


@pytest.mark.parametrize(
    ("answers", "follow_ups"),
    [
        ({}, []),
        ({"pain": 1}, ["worst"]),
        ({"pain": 1, "worst": 4.9}, ["worst"]),
        ({"pain": 1, "worst": 5}, ["worst", "drug"]),
        ({"pain": 0, "worst": 5}, []),
    ],
)
def test_a_follow_up_is_shown_only_after_a_shown_answer_opens_it(answers, follow_ups):
    shown = [item.code for item in diary().shown(answers)]
    assert shown == ["pain", *follow_ups, "q1", "q2", "q3", "sleep", "note"]


def test_a_scale_runs_over_the_declared_range_of_its_parts():
    instrument = diary_with("code: gap, items: [sleep, q1], score: difference")
    assert {scale.code: instrument.bounds(scale) for scale in instrument.scales} == {
        "burden": (3, 9),
        "intensity": (0, 100),
        "relief": (0, 4),
        "overall": (1.5, 54.5),
        "gap": (-3, 23),
    }


def test_an_item_in_two_parts_of_a_scale_counts_once():
    instrument = diary_with("code: twice, scales: [burden, overall], score: sum")
    assert instrument.items_beneath(instrument.scale["twice"]) == ("q1", "q2", "q3", "worst")


def test_staff_see_the_short_name_or_else_the_title():
    assert diary().name == "Pain diary"
    assert diary(PAIN_DIARY + "short_name: PD-8\n").name == "PD-8"
