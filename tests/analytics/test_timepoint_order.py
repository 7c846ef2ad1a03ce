"""A patient is written as their rows in order, each `timepoint` or `timepoint,when`."""

from itertools import permutations

import pytest

from analytics.plan import Plan
from analytics.psychometrics.baseline import baseline
from analytics.psychometrics.pairs import schedule
from analytics.psychometrics.peak_and_auc import Course
from analytics.report.findings import Findings
from analytics.results import Results, Subject
from tests.analytics.samples import read


def dataset(patients, **plan):
    rows = [
        f"{number},{row}{',' * (',' not in row)},1,2,3,4"
        for number, patient in enumerate(patients)
        for row in patient.split()
    ]
    return read("\n".join(["patient,timepoint,when,a,b,c,d", *rows]), **plan)


DAY, DATE = {"day": "when"}, {"date": "when"}


@pytest.mark.parametrize(
    ("patients", "plan", "order", "start", "words"),
    [
        (["end late", "pre end", "pre late"], {}, "pre end late", "pre", "patient’s own rows"),
        (["z,9 y,0", "z,8 y,1 x,30"], DAY, "y z x", "y", "by median day"),
        (["a,0 x b,9", "a,0 b,9"], DAY, "a x b", "a", "own rows"),
        (["z,2026-02-01 y,2026-01-01", "z,2025-01-01"], DATE, "y z", "y", "by median day"),
        (["visit Baseline end", "Baseline"], {}, "visit Baseline end", "Baseline", "Earlier"),
        (["a baseline c"], {"baseline": "C"}, "a baseline C", "C", "as the plan says"),
        (["0 10 2", "10 2"], {}, "0 2 10", "0", "by number"),
        (["2,0 1,30"], DAY, "2 1", "2", "by median day"),
        (["w10", "w2", "baseline", "a"], {}, "baseline a w2 w10", "baseline", "Check this order"),
        (["b a", "b a", "a b"], {}, "b a", "b", "rows disagree"),
        (["a b", "b c", "c a"], {}, "a b c", "a", "ordered"),
        (["Pre end", "pre end", "pre END"], {}, "pre end", "pre", "the first"),
        (["baseline"], {"timepoints": ["s", "baseline"]}, "s baseline", "s", "add `baseline:"),
    ],
)
def test_the_order_is_inferred_and_said_whoever_comes_first(patients, plan, order, start, words):
    for shuffled in permutations(patients):
        found = dataset(shuffled, **plan)
        assert (schedule(found, Plan()), found.baseline) == (order.split(), start)
        assert words in found.notes[0]


def test_nothing_is_said_of_one_timepoint_or_of_the_plans_own_order():
    assert dataset(["end"]).notes == ()
    assert dataset(["b a"], timepoints=["a", "b"]).notes == ()


SCREENED = [
    "screening,2026-01-01 baseline,2026-01-11 end,2026-02-10",
    "baseline,2026-03-01 end,2026-03-31",
    "end,2026-05-01 late,2026-05-11",
]


def test_days_from_dates_start_at_the_baseline_and_not_at_screening():
    found = dataset(SCREENED, **DATE)
    assert found.rows["day"].tolist() == [-10, 0, 30, 0, 30, 30, 40]
    assert found.timepoints == ("screening", "baseline", "end", "late")
    assert "no date at baseline for 1 patient" in found.notes[-1]


def test_the_validation_report_starts_at_the_baseline_too():
    found = dataset(SCREENED, **DATE)
    forms = [Subject("items", t).rows(forms=1, blank=0) for t in found.timepoints]
    findings = Findings(found, Plan(), Results(row for rows in forms for row in rows))
    assert findings.baseline == baseline(found, Plan()).timepoint == "baseline"
    assert Course(found, Plan()).rows["day"].min() == 0
