import json
import re
from contextlib import suppress

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from candor_base.refusal import Refusal
from questionnaires import library
from questionnaires.definition import Instrument
from tests.questionnaires.samples import PAIN_DIARY, diary, diary_source, scores_of
from tests.questionnaires.strategies import seeded

TITLE = "{en: Pain diary, pt: Diário da dor}"


def refusal_of(source):
    with pytest.raises(Refusal) as refused:
        diary(source)
    return str(refused.value)


@pytest.mark.parametrize("code", library.codes())
def test_a_built_in_survives_a_trip_through_yaml_and_through_json(code):
    instrument = library.builtin(code)
    assert diary(instrument.to_yaml()) == instrument
    stored = json.loads(json.dumps(instrument.to_data()))
    assert Instrument.from_data(stored, name=code) == instrument


def test_every_kind_of_answer_survives_a_trip_through_yaml():
    instrument = diary(diary_source("{max_length: 20}", "{}"))
    assert diary(instrument.to_yaml()) == instrument


@pytest.mark.slow
@seeded
@given(
    st.lists(
        st.sampled_from(["null", "~", "no", "010", " ", "  ", "\n", ": ", ", ", " #", "word " * 19])
        | st.text(st.characters(codec="utf-8", exclude_characters="\0"), max_size=5)
    )
    .map("".join)
    .filter(str.strip)
)
@example("x" * 40 + "\x06" + "word " * 19)
def test_any_wording_survives_a_trip_through_yaml(words):
    data = diary().to_data() | {"title": {"en": words, "pt": words}, "instructions": words}
    instrument = Instrument.from_data(data, name="diary")
    assert diary(instrument.to_yaml()) == instrument


def test_words_that_yaml_would_convert_stay_as_typed():
    instrument = diary(re.sub(r"\bpt\b", "no", diary_source("pain-diary", "010")))
    assert (instrument.code, instrument.languages) == ("010", ("en", "no"))
    assert instrument.kind("pain").options[0].label == {"en": "No", "no": "Não"}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_saved_on_windows_reads_the_same(encoding):
    assert diary(PAIN_DIARY.replace("\n", "\r\n").encode(encoding)) == diary()


def test_json_is_read_too_with_its_escaped_pairs():
    data = diary().to_data() | {"title": "𠮷"}
    assert diary(json.dumps(data)).title == "𠮷"


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("version: 1", "version: 1\nversion: 2", "line 3: version is given twice"),
        ("version: 1", "\tversion: 1", "line 2: indent with spaces, not tabs"),
        ("version: 1", "version: 1\x01", "line 2: U+0001 is not text"),
        ("version: 1", "---\nversion: 1", "line 2: `---` starts a second document"),
        (TITLE, "Pain: a diary", "line 3: check the indent, and quote text that holds a colon"),
        (TITLE, '"\\ud800"', "line 3: an escape here stands for no character"),
        (TITLE, '"\\0"', "line 3: an escape here stands for no character"),
        (TITLE, "&loop [*loop]", "line 3: nested more than 20 deep"),
        (TITLE, "{[a]: b}", "line 3: a key should be one word"),
    ],
)
def test_what_cannot_be_read_names_its_line(old, new, fault):
    assert fault in refusal_of(diary_source(old, new))


@pytest.mark.parametrize("source", ["%YAML 1.3\n---\na: b", '"\\U99999999"', '"\\U00110000"'])
def test_what_trips_the_yaml_library_is_refused_too(source):
    assert "an unknown %YAML version, or a \\U escape" in refusal_of(source)


def test_a_label_is_never_silently_cut_at_a_comma():
    source = diary_source("en: Yes,", "en: Yes, a little,")
    assert "line 9: a little has no value; quote text with a comma" in refusal_of(source)


def test_a_legacy_encoding_is_refused_with_the_remedy():
    assert "line 3: this is not UTF-8; save" in refusal_of(PAIN_DIARY.encode("cp1252"))


def test_an_empty_file_is_told_what_it_needs():
    assert "code: is needed" in refusal_of("")


def test_a_huge_file_is_refused_unread():
    assert "larger than 2 MB" in refusal_of("#" * 2_000_001)


def test_aliases_cannot_multiply_without_limit():
    levels = [f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 10)}]" for n in range(1, 10)]
    assert "counting aliases" in refusal_of("\n".join(["a0: &a0 x", *levels]))


@seeded
@given(st.text() | st.binary() | st.text("ab:-[]{},&*!|>'\"%?#\\ \n"))
def test_text_that_is_no_definition_gets_a_refusal(source):
    assert refusal_of(source).startswith("diary.yaml ")


SLOTS = [n for n, character in enumerate(PAIN_DIARY) if character == ":"]


@pytest.mark.slow
@settings(seeded, max_examples=150)
@given(
    st.sampled_from(SLOTS),
    st.sampled_from(["", "0", "-1", "1e999", "nan", "[]", "{}", "[q1]", "{a: b}", "''", "overall"])
    | st.text(max_size=4),
)
def test_a_definition_with_any_value_changed_is_refused_or_can_be_scored(slot, value):
    end = next(n for n in range(slot, len(PAIN_DIARY)) if PAIN_DIARY[n] in ",}\n")
    instrument = None
    with suppress(Refusal):
        instrument = diary(f"{PAIN_DIARY[:slot]}: {value}{PAIN_DIARY[end:]}")
    if instrument:
        assert all(score["value"] is None for score in scores_of(instrument, {}).values())
