import pandas as pd
import pytest

from candor_base.refusal import Refusal
from questionnaires.answerfile import read_answers
from questionnaires.answerfile.scores import scored_table
from questionnaires.definition import Instrument
from tests.questionnaires.samples import DEFINITION
from tests.spreadsheets.files import spss, workbook

MOUTH = Instrument.from_yaml(DEFINITION, name="mouth")
HEADER = "id;q1;q2;pain;note\n"


def read(data, instrument=MOUTH, **options):
    data = data.encode() if isinstance(data, str) else data
    return read_answers(instrument, data, name="f", **options)


def faults(data, **options):
    with pytest.raises(Refusal) as refused:
        read(data, **options)
    return refused.value.lines


def values(frame):
    return [[None if pd.isna(value) else value for value in row] for row in frame.to_numpy(object)]


def test_answers_and_other_columns_share_the_rows_of_the_file():
    file = read("Title\nPAIN;id;Q2;q1;note\n12,5;007;2,0;١;=1+1\n\n0;NA;.;3;\n")
    assert values(file.answers) == [[1, 2, 12.5, "=1+1"], [3, None, 0, None]]
    assert list(file.answers.dtypes) == [float, float, float, object]
    assert file.others.to_dict() == {"id": {3: "007", 5: "NA"}}
    assert list(file.answers.index) == [3, 5]


def test_labels_in_any_language_stand_for_codes_even_if_they_look_blank():
    file = read(HEADER + "a;none;UM  POUCO;;\nb;n/a;3 - Muito;;\n")
    assert values(file.answers[["q1", "q2"]]) == [[1, 2], [9, 3]]


def test_a_label_that_two_options_share_is_refused():
    instrument = Instrument.from_yaml(DEFINITION.replace("Muito", "None"), name="mouth")
    assert faults(HEADER + "a;None;1;;\n", instrument=instrument) == [
        "row 2, q1: None is the label of both 1 and 3; give the code"
    ]


def test_a_number_is_a_code_even_where_labels_are_numbers():
    instrument = Instrument.from_yaml(DEFINITION.replace("Muito", "4"), name="mouth")
    assert "4 is not one of" in faults(HEADER + "a;4;1;;\n", instrument=instrument)[0]


def test_a_missing_code_applies_only_where_it_is_no_answer():
    file = read(HEADER + "a;9;99,0;99;99\nb;Refused;1;-1;\n", missing=["9", 99, "-1", "refused"])
    assert values(file.answers) == [[9, None, 99, "99"], [None, 1, None, None]]


def test_the_range_settles_three_decimals():
    assert values(read(HEADER + "a;2,000;1;12.345;\n").answers) == [[2, 1, 12.345, None]]


def test_a_percent_sign_is_taken_on_a_line_from_0_to_100():
    assert read(HEADER + "a;1;1;12,5 %;\n").answers["pain"][2] == 12.5


def test_every_fault_is_listed_by_row():
    assert faults("id,q1,q_2,pain\na,1,1,101\nb,5,1,x\nc,2 - Much,1,1e20\n") == [
        "q2: there is no such column (did you mean q_2?)",
        "row 2, pain: 101 is not a number from 0 to 100",
        "row 3, q1: 5 is not one of 1, 2, 3, 9",
        "row 3, pain: x is not a number from 0 to 100",
        "row 4, q1: 2 - Much is not one of 1, 2, 3, 9, or the label of one",
        "row 4, pain: 1e20 is not a number from 0 to 100",
    ]


def test_a_row_of_means_is_not_taken_for_a_patient():
    assert faults(HEADER + "a;1;1;10;\nb;3;3;20;\nMean;2;2;15;\n") == [
        "row 4: Mean looks like a summary of the rows above; delete the row"
    ]


def test_faults_past_those_listed_are_counted():
    assert faults(HEADER + "a;5;5;;\n" * 100)[-1] == "and 150 more"


def test_an_item_that_no_score_needs_may_be_absent_with_a_note():
    file = read("q1,q2,pain\n1,2,3\n")
    assert values(file.answers) == [[1, 2, 3, None]]
    assert file.notes == ("f has no column for note, which no score needs.",)


@pytest.mark.parametrize(
    ("text", "words"), [("a,b\n1,2\n", "no column for any item.* are a, b"), (HEADER, "is empty")]
)
def test_a_file_with_no_answers_is_refused(text, words):
    with pytest.raises(Refusal, match=words):
        read(text)


def test_true_is_not_the_code_1():
    data = workbook({"s": [["q1", "q2", "pain"], [True, 1, 1]]})
    assert faults(data)[0].startswith("row 2, q1: TRUE is not one of")


def test_spss_that_codes_the_labels_otherwise_is_refused(tmp_path):
    labels = {"q1": {0: "None", 1: "A little", 2: "Much"}, "q2": {1: "None", 2: "Somewhat"}}
    data = spss(tmp_path, {"q1": [1, 2], "q2": 1, "pain": 0}, variable_value_labels=labels)
    assert faults(data) == ["q1: the file codes “None” as 0, and the questionnaire as 1; recode it"]


def test_details_say_how_each_score_came_about():
    table, _ = scored_table(MOUTH, read(HEADER + "a;3;;;\nb;1;2;5;\n"), details=True)
    details = ["total", "total_answered", "total_prorated", "total_band"]
    assert list(table.columns[:3]) == ["id", "total", "ache"]
    assert values(table[details]) == [[6, 1, True, "severe"], [3, 2, False, "mild"]]


def test_a_column_with_the_name_of_a_scale_is_kept_beside_it():
    table, notes = scored_table(MOUTH, read("Total,total_in_file,q1,q2,pain\n7,8,1,2,0\n"))
    assert table.loc[2].to_dict() == {
        "Total_in_file_in_file": "7",
        "total_in_file": "8",
        "total": 3,
        "ache": 0,
    }
    assert notes == ["The file’s own column Total is kept as Total_in_file_in_file."]
