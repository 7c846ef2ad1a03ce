import pytest

from candor_base.text.languages import english_name
from questionnaires import explanation, library
from tests.questionnaires.samples import diary, diary_source


def scoring_of(instrument, scale):
    return explanation.scoring(instrument, instrument.scale[scale])


def test_a_scale_is_explained_from_its_formula_to_its_threshold():
    assert scoring_of(diary(), "burden") == [
        "The sum of q1 to q3.",
        "Reverse q3 first.",
        "It runs from 3 to 9, and higher is worse.",
        "It needs 2 of its 3 items answered; a gap takes the mean of the others.",
        "Bands: low under 5, middle under 8, high from 8.",
        "A score over 6 is of clinical importance.",
    ]


@pytest.mark.parametrize(
    ("code", "scale", "sentence"),
    [
        ("qlq-c30", "fa", "The mean of q10, q12 and q18, as a percentage of its range."),
        ("qlq-c30", "dy", "The answer to q8, as a percentage of its range."),
        ("qlq-c30", "pf", "Reverse each first."),
        ("qlq-c30", "pf", "It needs 3 of its 5 items answered; gaps are left out."),
        ("qlq-c30", "ql", "A change of 10 or more is meaningful."),
        ("fact-hn", "hncs", "The sum of hn1 to hn7 and hn10 to hn12."),
        ("fact-hn", "toi", "The sum of the scales pwb, fwb and hncs."),
        ("fact-hn", "toi", "It needs every part scored."),
        ("fact-hn", "fact_g", "It needs every part scored, and 22 of the 27 items answered."),
        ("salivary-flow", "flow_difference", "The value of stimulated minus that of resting."),
        ("salivary-flow", "flow_difference", "It needs every item answered."),
    ],
)
def test_each_rule_has_its_sentence(code, scale, sentence):
    assert sentence in scoring_of(library.builtin(code), scale)


@pytest.mark.parametrize(
    ("item", "words"),
    [
        ("q1", "1 = Um pouco; 2 = Bastante; 3 = Muito; 9 = Não se aplica (not scored)"),
        ("worst", "A line from 0 (Nenhuma) to 10 (A pior)"),
        ("sleep", "A number from 0 to 24 h"),
        ("note", "Free text, up to 20 characters"),
    ],
)
def test_answers_are_described_with_their_labels_in_the_language_asked_for(item, words):
    assert explanation.answers(diary().kind(item), "pt") == words


def test_an_option_says_what_it_counts_for_when_that_is_not_its_code():
    assert explanation.answers(diary().kind("drug")).endswith(
        "strong = Morphine (counts as 4); other = Another (not scored)"
    )


def test_a_numbered_label_does_not_repeat_its_number():
    words = explanation.answers(library.builtin("qlq-c30").kind("q29"))
    assert words == "1 = Very bad; 2; 3; 4; 5; 6; 7 = Very good"


def test_stand_ins_assumed_topics_and_drafted_translations_each_get_a_caution():
    stand_in, structure, drafted = explanation.cautions(library.builtin("cv-ior-cyc-01"))
    assert "placeholder text, not validated" in stand_in
    assert structure.startswith("Structure only")
    assert drafted == "The wording in Spanish is machine-drafted."


def test_published_wording_needs_a_caution_only_where_it_has_a_gap():
    assert explanation.cautions(diary()) == []
    assert explanation.cautions(diary(diary_source(", pt: Morfina", ""))) == [
        "Portuguese is not offered to patients: it lacks 1 text, starting with “Morphine”."
    ]


def test_an_unknown_language_goes_by_its_tag():
    assert english_name("zh-hant") == "Chinese (Traditional)"
    assert english_name("qqq") == "qqq"
