import csv
import io

import pytest

from candor_base.refusal import Refusal
from questionnaires import differences, library
from questionnaires.editor.content import wording_sheet
from questionnaires.editor.content.checking import check
from questionnaires.editor.content.shape import from_definition
from tests.cast import instrument
from tests.questionnaires.samples import questions

GRIX = library.builtin("grix")


def content_of(source):
    return from_definition(source.to_data())[0]


def applied(source, text, as_published=True):
    content, notes = wording_sheet.apply(
        content_of(source), text.encode(), name="sheet.csv", as_published=as_published
    )
    return check(content)[0], notes


def with_column(source, heading, fill):
    rows = list(
        csv.reader(io.StringIO(wording_sheet.as_csv(content_of(source)).decode("utf-8-sig")))
    )
    text = io.StringIO()
    csv.writer(text).writerows([[*rows[0], heading], *([*row, fill(row)] for row in rows[1:])])
    return text.getvalue()


def test_a_sheet_of_questions_alone_makes_published_wording_and_says_what_it_kept():
    made, [note] = applied(GRIX, questions())
    assert (made.wording, made.machine_drafted) == ("published", ())
    assert made.item["q14"].text == {"en": "Question 14?", "pt": "Pergunta 14?"}
    assert made.responses == GRIX.responses
    assert differences.score_alike(made, GRIX)
    assert "the option labels" in note
    assert made.assumed[-1] in note


def test_no_stand_in_prompt_outlives_the_change_to_published_wording():
    made, notes = applied(GRIX, questions("Item;English", "Q{n} ;Question {n}?"))
    assert made.languages == ("en",)
    assert "Portuguese is left out" in notes[0]
    made, _ = applied(GRIX, questions().replace("Pergunta 3?", ""))
    assert (made.item["q3"].text, made.offered_languages) == ({"en": "Question 3?"}, ("en",))


def test_the_sheet_of_a_stand_in_sent_back_unfilled_publishes_nothing():
    with pytest.raises(Refusal, match="still placeholder text"):
        applied(GRIX, wording_sheet.as_csv(content_of(GRIX)).decode())


@pytest.mark.parametrize("code", library.codes())
def test_a_sheet_sent_back_unchanged_changes_nothing(code):
    source = library.builtin(code)
    made, notes = applied(
        source, wording_sheet.as_csv(content_of(source)).decode(), as_published=False
    )
    assert (differences.between(source, made), notes) == ([], [])


def test_a_column_adds_a_language_with_its_labels_and_one_gap_keeps_it_from_patients():
    mouth = instrument()
    made, _ = applied(mouth, with_column(mouth, "French", lambda row: row[2] and f"Le {row[2]}"))
    assert made.offered_languages == ("en", "pt", "fr")
    assert made.kind("dry").options[1].label["fr"] == "Le Seldom"
    partial = with_column(mouth, "fr", lambda row: row[2].replace("Seldom", ""))
    made, _ = applied(mouth, partial)
    assert (made.languages, made.offered_languages) == (("en", "pt", "fr"), ("en", "pt"))


def test_one_text_for_every_language_is_not_taken_for_a_translation():
    data = instrument().to_data() | {"title": "Mouth"}
    source = type(GRIX).model_validate(data)
    filled = with_column(source, "fr", lambda row: "" if row[0] == "[title]" else row[2])
    assert "fr" not in applied(source, filled)[0].offered_languages


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "item,en\nq1,A\nq41,B\nq1,C\n,D",
            r"row 3: q41 is not.*\n.*row 4: q1 is in row 2.*\n.*row 5",
        ),
        ("code,en\nq1,A", "no column called item"),
        ("item,wording\nq1,A", "no column headed by a language"),
        ("item,en,English\nq1,A,B", "more than one column for the language en"),
        ("item,en\nq1,", "no wording in it"),
    ],
)
def test_a_faulty_sheet_is_refused_with_its_places(text, message):
    with pytest.raises(Refusal, match=message):
        applied(GRIX, text)
