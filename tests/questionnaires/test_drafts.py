from copy import deepcopy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from candor_base.refusal import Refusal
from questionnaires import conditions, differences, library
from questionnaires.editor import drafts
from questionnaires.editor.content.checking import as_faults, check
from questionnaires.editor.content.merging import merge
from questionnaires.editor.content.shape import from_definition
from tests.cast import BY, INSTRUMENT, instrument


@pytest.fixture
def draft(db):
    return drafts.create(data=instrument().to_data(), notes=["From a form"], by=BY)


@pytest.mark.parametrize("code", library.codes())
def test_a_built_in_instrument_is_the_same_after_being_a_draft(code):
    content, notes = from_definition(library.builtin(code).to_data())
    assert notes == []
    assert differences.between(library.builtin(code), check(content)[0]) == []


def test_data_with_mistakes_becomes_a_draft_that_names_them(db):
    data = instrument().to_data()
    data["items"][1] |= {"response": "amont", "colour": "blue"}
    data["scales"][0]["bands"] = "low and high"
    draft = drafts.create(data=data, notes=["The formula was left out."], by=BY)
    assert draft.instrument is None
    assert draft.notes == [
        "The formula was left out.",
        "items > sore > colour: is not a key that belongs here, so it was left out. "
        'It held "blue".',
        "scales > total > bands > entry 1: should be a set of `key: value` lines, so it was left "
        'out. It held "low and high".',
    ]
    with pytest.raises(Refusal, match=r"items > sore > response: amont .*did you mean amount"):
        drafts.publish(draft=draft, by=BY)


KEYS = "code items scales responses languages title text options slider label value en bands min"
ANYTHING = st.recursive(
    st.none() | st.booleans() | st.integers(0, 3) | st.sampled_from(["", "en", "q1", "x y"]),
    lambda each: (
        st.lists(each, max_size=3)
        | st.dictionaries(st.sampled_from(KEYS.split()), each, max_size=4)
    ),
)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.sampled_from(["items", "scales", "responses", "languages", "title"]), ANYTHING)
def test_data_of_any_shape_is_an_instrument_or_has_a_fault_with_a_place(key, value):
    content, _ = from_definition(instrument().to_data() | {key: value})
    made, problems = check(content)
    faults = as_faults(content, problems)
    assert bool(made) != bool(faults)
    assert all(fault.place for fault in faults)


def test_publishing_freezes_the_draft_under_the_next_number(study, draft):
    with pytest.raises(Refusal, match="Nothing differs from version 1"):
        drafts.publish(draft=draft, by=BY)
    drafts.save(draft=draft, seen=draft.content, content=draft.content | {"citation": "Us"}, by=BY)
    with pytest.raises(Refusal, match="colleague has changed"):
        drafts.publish(draft=draft, reviewed="1 2", by=BY)
    version = drafts.publish(draft=draft, reviewed="2 2", note="Cited", by=BY)
    assert (version.number, version.note, version.instrument.citation) == (2, "Cited", "Us")
    with pytest.raises(drafts.Closed, match="published"):
        drafts.save(draft=draft, seen=draft.content, content=draft.content, by=BY)


def test_a_code_that_differs_from_another_only_in_case_is_a_fault(db):
    draft = drafts.create(data=instrument().to_data() | {"code": "GRIX"}, by=BY)
    with pytest.raises(Refusal, match="code: Write grix"):
        drafts.publish(draft=draft, by=BY)


def edited(*changes):
    base = from_definition(instrument().to_data())[0]
    copies = [deepcopy(base) for _ in changes]
    for change, copy in zip(changes, copies, strict=True):
        change(copy)
    return merge(base, *copies)


def codes(rows):
    return [row["code"] for row in rows]


def test_a_move_an_addition_and_a_removal_by_two_people_all_stand():
    def mine(content):
        content["items"].insert(0, content["items"].pop(3))
        content["items"].append({"id": "a", "code": "mine"})
        content["scales"][0]["items"].append("pain")

    def theirs(content):
        del content["items"][4]
        content["items"].append({"id": "b", "code": "theirs"})
        content["scales"][0]["items"].remove("dry")

    merged, clashes = edited(mine, theirs)
    assert codes(merged["items"])[:5] == ["pain", "dry", "sore", "night", "note"]
    assert set(codes(merged["items"])[5:]) == {"mine", "theirs"}
    assert (merged["scales"][0]["items"], clashes) == (["sore", "pain"], [])


def test_an_item_removed_by_one_person_and_reworded_by_the_other_is_kept():
    merged, [clash] = edited(
        lambda content: content["items"].pop(0),
        lambda content: content["items"][0]["text"].update(en="Parched"),
    )
    assert merged["items"][0]["text"]["en"] == "Parched"
    assert clash.startswith("items > dry: one of you removed this")


def test_a_renamed_item_changes_in_a_condition_and_a_value_spelt_alike_does_not():
    source = "a = a or (ab > 1 and a in [a, b])"
    assert conditions.renamed(source, "a", "z") == "z = a or (ab > 1 and z in [a, b])"


@pytest.mark.parametrize(
    ("old", "new", "aspects", "is_correction"),
    [
        ("[dry, sore],", "[dry, sore], reverse: [dry],", {"Scoring"}, True),
        ("value: 3,", "value: 3, weight: 9,", {"Scoring"}, True),
        ("value: 3,", "value: 3, scored: false,", {"Scoring"}, True),
        ("[dry, sore],", "[dry, sore], min_answered: 2,", {"Scoring"}, True),
        ("[dry, sore],", "[dry, sore], threshold: {over: 2},", {"Scoring"}, True),
        ("code: total,", "code: total, title: All,", {"About"}, False),
        ("Seldom", "Rarely", {"Wording"}, False),
        ("sore > 0", "sore > 1", {"Questions"}, False),
        ("max: 100", "max: 10", {"Questions"}, False),
        ("value: 3,", "value: 4,", {"Questions", "Wording", "Scoring"}, False),
    ],
)
def test_a_change_is_told_by_its_kind(old, new, aspects, is_correction):
    before, after = instrument(), instrument(INSTRUMENT.replace(old, new))
    assert {each.aspect for each in differences.between(before, after)} == aspects
    assert differences.corrects_scoring(before, after) is is_correction


def test_the_words_that_differ_are_marked():
    found = differences.Difference("Wording", "q1", "en", "Was it dry by day?", "Was it dry?")
    assert found.marked() == [
        [("Was it dry ", False), ("by day", True), ("?", False)],
        [("Was it dry", False), ("?", False)],
    ]


def test_mistakes_that_no_field_could_mend_are_taken_out_with_a_note(db):
    data = instrument().to_data() | {"version": "2.1"}
    data["scales"][0]["scales"] = ["nights"]
    draft = drafts.create(data=data, by=BY)
    assert [note.split(":")[0] for note in draft.notes] == ["version", "scales > total"]
    assert drafts.publish(draft=draft, by=BY).number == 1


def test_a_new_order_of_items_or_of_scales_is_a_difference():
    before = instrument()
    items = (before.items[1], before.items[0], *before.items[2:])
    data = before.model_copy(update={"items": items, "scales": before.scales[::-1]}).to_data()
    found = differences.between(before, type(before).model_validate(data))
    assert [each.subject for each in found] == ["Order", "Order of the scales"]
