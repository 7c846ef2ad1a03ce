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


def test_days_are_counted_from_the_date_of_the_first_timepoint():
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
        (
            file("patient,timepoint,age", "1,a,", "1,b,61", "1,c,62"),
            {"covariates": ["age"]},
            "row 4, age: 1 has 62 here, but has 61 on row 3",
        ),
        (
            file("patient,age", "1,61", "2,6o", "3,58"),
            {"covariates": ["age"]},
            "(?s)mostly numbers.*row 3, age: 6o is not a number",
        ),
    ],
)
def test_a_file_that_does_not_fit_is_refused_with_the_place(text, plan, words):
    with pytest.raises(Refusal, match=words):
        read(text, **plan)


def test_arms_and_groups_that_differ_in_case_or_spaces_are_one():
    rows = ["1,drug a,ii", "2,Drug A,II", "3,Drug A,I", "4,DrugA,i", "5,placebo,I"]
    plan = {"groups": ["stage"], "columns": {"arm": {"levels": ["Placebo"]}}}
    for given in (rows, rows[::-1]):
        dataset = read(file("patient,arm,stage", *given), **plan)
        assert dataset.rows["arm"].value_counts().to_dict() == {"Drug A": 4, "Placebo": 1}
        assert set(dataset.characteristics["arm"]) == {"Drug A", "Placebo"}
        assert set(dataset.variables["stage"]) == {"I", "II"}
        assert "“drug a” is read as “Drug A”" in dataset.notes[0]


def test_levels_that_the_plan_tells_apart_stay_apart():
    dataset = read(file("patient,arm", "1,a", "2,A"), columns={"arm": {"levels": ["a", "A"]}})
    assert (dataset.rows["arm"].tolist(), dataset.notes) == (["a", "A"], ())


def test_missing_codes_take_values_but_no_identifier_day_or_level():
    text = file("patient,day,flow,stage,ward", "99,99,99.0,UNK,99", "2,0,99,II,1", "3,0,1.5,99,1")
    dataset = read(
        text,
        missing=[99, "unk"],
        day="day",
        comparators=["flow", "day"],
        groups=["stage", "ward"],
        columns={"ward": {"levels": [1, 99]}},
    )
    assert dataset.rows.loc[2, ["patient", "day"]].tolist() == ["99", 99]
    assert dataset.variables.count().to_dict() == {"stage": 1, "ward": 3, "flow": 1, "day": 3}
    assert dataset.notes == (
        "The missing code 99 is read as no value in 1 cell of stage and 2 cells of flow.",
        "The missing code unk is read as no value in 1 cell of stage.",
    )


def test_a_missing_code_that_is_an_answer_stays_where_the_item_is_a_characteristic():
    dataset = read(file("patient", "1"), missing=[1], characteristics=["a"])
    assert (dataset.characteristics["a"].tolist(), dataset.notes) == (["1"], ())


def test_covariates_are_numbers_unless_they_are_text_or_have_levels():
    text = file("patient,age,site,ward", "1,61,north,1", "2,58.5,2,2", "3,n/a,south,2")
    plan = {"covariates": ["age", "site", "ward"], "columns": {"ward": {"levels": [1, 2]}}}
    assert read(text, **plan).variables.loc[3].tolist() == [58.5, "2", "2"]


def test_a_day_of_death_may_be_on_any_row():
    text = file("patient,timepoint,day,died", "1,a,0,", "1,b,9,50", "2,a,0,")
    rows = read(text, day="day", death_day="died").rows
    assert rows["death_day"].fillna(-1).tolist() == [50, 50, -1]


def test_of_two_days_of_death_the_earlier_is_used_and_the_other_is_pointed_out():
    text = file("patient,timepoint,day,died", "1,a,0,60", "1,b,9,50")
    dataset = read(text, day="day", death_day="died")
    assert dataset.rows["death_day"].tolist() == [50, 50]
    assert "The earliest is used, and not the one on row 2." in dataset.notes[-1]


TWO_VISITS = file("patient,timepoint,arm", "1,start,A", "1,end,A")
MEAN = {"code": "main", "scale": "sore", "measure": "mean", "at": "end"}


@pytest.mark.parametrize(
    ("plan", "words"),
    [
        ({"endpoints": [MEAN | {"scale": "sores"}]}, "entry 1: sores is not a scale.*mean sore"),
        ({"endpoints": [MEAN | {"scale": "mouth.dry"}]}, "entry 1: mouth.dry is not a scale"),
        ({"endpoints": [MEAN | {"measure": "worse"}]}, "entry 1: needs `by`"),
        ({"endpoints": [MEAN | {"at": "ends"}]}, "entry 1: no row has the timepoint ends"),
        ({"endpoints": [MEAN | {"at": "start"}]}, "entry 1: `at` must be after the baseline"),
        ({"endpoints": [MEAN | {"at": "start"}], "baseline": "end"}, "must be after the baseline"),
        ({"endpoints": [MEAN | {"measure": "deterioration", "at": [], "by": 2}]}, "`day` or"),
        ({"baseline": "first"}, "baseline: no row has the timepoint first"),
        ({"appendix": ["dry"]}, "appendix: dry is not a scale"),
    ],
)
def test_a_plan_that_cannot_run_is_refused_with_the_place(plan, words):
    with pytest.raises(Refusal, match=words):
        read(TWO_VISITS, **plan)


def test_a_listed_timepoint_may_be_still_to_come_and_an_endpoint_may_be_elsewhere():
    elsewhere = MEAN | {"code": "other", "scale": "sleep.total", "confirmatory": True}
    endpoints = [MEAN | {"at": "late"}, elsewhere]
    plan = {"timepoints": ["start", "end", "late"], "appendix": ["mouth.sore", "sleep.total"]}
    (note,) = read(TWO_VISITS, endpoints=endpoints, **plan).notes
    assert "other is on sleep.total" in note
    assert "counts as p = 1" in note
