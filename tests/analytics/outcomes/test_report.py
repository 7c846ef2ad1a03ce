from dataclasses import replace

import numpy as np
import pytest

from analytics.dataset import Dataset, Variable
from analytics.outcomes import attendance
from analytics.report.formats import FORMATS, render
from candor_base.refusal import Refusal
from tests.analytics.outcomes.trial import ARMS, dataset, report, results, text

NAMED = {"Honey": ARMS["A"], "Saline": ARMS["B"]}
ENDPOINTS = [
    {"code": str(number), "scale": "pain", "confirmatory": True} | keys
    for number, keys in enumerate(
        [
            {"measure": "mean", "at": "t1"},
            {"measure": "mean", "at": ["t1", "t2"], "missing": "copy-reference", "tipping": True},
            {"measure": "improved", "at": "t1"},
            {"measure": "deterioration", "days": [30]},
            {"measure": "deterioration", "death": "competing"},
        ]
    )
]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("higher_is", "words"),
    [("worse", "Saline scored better than Honey"), ("better", "Honey scored better than Saline")],
)
def test_the_better_group_follows_the_scales_direction(higher_is, words):
    page = text(dataset(NAMED, higher_is))
    assert words in page
    assert "missing at random" in page


def test_a_passing_difference_is_not_hidden_by_the_average():
    page = text(dataset({"A": "383 272 484 373 282 575", "B": "336 227 448 338 237 558"}))
    assert "On average, no scale differed clearly" in page
    assert "2 of 2 intervals excluded 0" in page


def test_the_chart_marks_the_good_direction_and_counts_patients_beneath():
    document, _ = report(dataset())
    (chart,) = (block for block in document.sections[-2].blocks if block.kind == "figure")
    assert all(f">{label}<" in chart.svg for label in ("↓ Lower is better", "Arm A", "10"))
    assert "Better scores: ↑ Arm A, ↓ Arm B" in chart.svg


@pytest.mark.slow
@pytest.mark.parametrize("hide", [lambda r: r.drop(columns="arm"), lambda r: r.assign(arm="")])
def test_rows_without_arms_give_a_report_in_which_no_arm_appears(hide):
    full = dataset(NAMED)
    blind = replace(full, rows=hide(full.rows), attendance=attendance.of(full, full.timepoints))
    document, found = report(blind)
    assert not any(arm in repr((document, found.rows)) for arm in NAMED)
    assert not {"model", "difference"} & {row.analysis for row in found.rows}
    assert found.of("means", "t1", "pain") == results(NAMED).of("means", "t1", "pain")


def test_the_plan_chooses_the_groups_or_none():
    assert results(compare="site").of("difference", "t1", "pain", "site=y", "site=x")
    assert not results(compare=None).of("flow", term="arm=A")
    with pytest.raises(Refusal, match="no column called sight"):
        dataset(compare="sight")


def test_declared_levels_name_the_groups_and_set_the_reference():
    levels = {"B": "Usual care", "A": "Honey"}
    data = replace(dataset(), described={"arm": Variable("Arm", levels=levels)})
    assert "Honey minus Usual care" in text(data)


def test_too_many_groups_are_pooled_and_the_report_says_so():
    assert "“patient” has 21 values" in text(dataset(compare="patient"), compare="patient")


def test_a_study_with_no_answers_has_a_report_in_every_format():
    full = dataset()
    waiting = attendance.of(full, full.timepoints).assign(state="not due", reason="")
    for visits in (waiting[:0], waiting):
        empty = Dataset(full.instrument, full.rows[:0], full.answers[:0], [], attendance=visits)
        made = report(empty)
        assert "Nobody has answered yet" in render("html", *made).decode()
        assert all(render(format, *made) for format in FORMATS)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_any_small_trial_gets_figures_or_a_reason(seed):
    random = np.random.default_rng(seed)
    times, marks = random.integers(1, 5), list("0123456789"[: random.integers(1, 11)] + "._")
    arms = {
        arm: " ".join("".join(random.choice(marks, times)) for _ in range(random.integers(1, 9)))
        for arm in ["A", "B", "", "<C>", "D"][: random.integers(1, 6)]
    }
    plan = {"day": "day", "endpoints": ENDPOINTS} if times > 1 and seed % 2 else {}
    document, found = report(dataset(arms, day="day"), **plan)
    assert all(row.note for row in found.gaps)
    assert len({row[:6] for row in found.rows}) == len(found.rows)
    assert render("pdf", document, found).startswith(b"%PDF")
