import pytest

from candor_base.refusal import Refusal
from tests.analytics.samples import read


def file(header, *rows):
    return "\n".join([f"{header},a,b,c,d", *(f"{row},1,2,3,4" for row in rows)])


def test_identifiers_stay_text_on_the_rows_of_the_file():
    dataset = read(file("Patient", "007", "7", "NA"))
    assert dataset.rows["patient"].to_dict() == {2: "007", 3: "7", 4: "NA"}
    assert dataset.timepoints == ("baseline",)


def test_timepoints_follow_the_plan_and_an_unlisted_one_is_kept():
    dataset = read(file("patient,timepoint", "1,late", "1,END"), timepoints=["start", "end"])
    assert {t: len(rows) for t, rows in dataset.occasions.items()} == {
        "start": 0,
        "end": 1,
        "late": 1,
    }
    assert dataset.timepoints == ("start", "end", "late")
    assert "late" in dataset.notes[-1]


def test_days_are_counted_from_a_patients_earliest_date():
    text = file("patient,timepoint,on,arm", "1,b,03/04/2026,", "1,a,01/04/2026,RT", "2,a,,")
    rows = read(text, date="on", dates="dmy").rows
    assert rows["day"].fillna(-1).tolist() == [2, 0, -1]
    assert rows["arm"].tolist() == ["RT", "RT", ""]


def test_groups_are_text_and_comparators_are_numbers():
    text = file("patient,stage,age", "1,02,61.5", "2,n/a,")
    variables = read(text, groups=["stage"], comparators=["age"]).variables
    assert variables.loc[2].tolist() == ["02", 61.5]
    assert variables.loc[3].isna().all()


@pytest.mark.parametrize(
    ("text", "plan", "words"),
    [
        (file("patient", "A1", "A2", "A2"), {}, "row 4: A2 already has row 3"),
        (file("patient,timepoint", "1,a", ",a"), {}, "row 3, patient: is blank"),
        (file("patient,timepoint", "1,a", "2,"), {}, "row 3, timepoint: is blank"),
        (file("id", "1"), {}, "patient: there is no such column"),
        (file("patient,stage", "1,2"), {"groups": ["stages"]}, "did you mean stage"),
        (file("patient,age", "1,old"), {"comparators": ["age"]}, "row 2, age: old"),
        (file("patient,timepoint,arm", "1,a,X", "1,b,Y"), {}, "row 3, arm: 1 is in Y"),
    ],
)
def test_a_file_that_does_not_fit_is_refused_with_the_place(text, plan, words):
    with pytest.raises(Refusal, match=words):
        read(text, **plan)
