import pytest

from questionnaires import library, scoring
from tests.questionnaires.published import RULES, q, run
from tests.questionnaires.samples import scores_of

# Each scale of scales: its worst score, its best, and the items beneath it.
TOTALS = {
    ("cv-ior-cyc-01", "index"): (1, 5, 64),
    ("qlq-c30", "summary"): (0, 100, 27),
    ("fact-g", "fact_g"): (0, 108, 27),
    ("fact-hn", "fact_g"): (0, 108, 27),
    ("fact-hn", "toi"): (0, 96, 24),
    ("fact-hn", "fact_hn"): (0, 148, 37),
}

each_rule = pytest.mark.parametrize("rule", RULES, ids=lambda r: f"{r.instrument}-{r.scale}")


def score(code, scale, answers):
    return scores_of(library.builtin(code), answers)[scale]


def all_answers(code, side="best_answers", without=()):
    sides = (getattr(rule, side) for rule in RULES if rule.instrument == code)
    return {item: a for answers in sides for item, a in answers.items() if item not in without}


def test_every_built_in_scale_has_its_published_rule_here():
    built_in = {(code, scale) for code in library.codes() for scale in library.builtin(code).scale}
    of_items = {(rule.instrument, rule.scale) for rule in RULES}
    assert built_in == {*of_items, *TOTALS, ("salivary-flow", "flow_difference")}


@pytest.mark.parametrize("code", library.codes())
def test_an_empty_form_has_no_scores(code):
    scores = scores_of(library.builtin(code), {}).values()
    assert {(s["value"], s["answered"], s["prorated"], s["band"]) for s in scores} == {
        (None, 0, False, None)
    }


@each_rule
def test_a_scale_reaches_its_ends_and_is_prorated_down_to_its_minimum(rule):
    instrument = library.builtin(rule.instrument)
    worst, count = list(rule.worst_answers.items()), len(rule.worst_answers)
    rows = [rule.best_answers, *(dict(worst[:n]) for n in (count, rule.needs, rule.needs - 1))]
    records = scoring.score(instrument, scoring.answer_frame(instrument, rows)).records()
    scores = [record[rule.scale] for record in records]
    assert [(s["value"], s["answered"], s["of"], s["prorated"]) for s in scores] == [
        (rule.best, count, count, False),
        (rule.worst, count, count, False),
        (rule.worst, rule.needs, count, rule.needs < count),
        (None, rule.needs - 1, count, False),
    ]


@each_rule
def test_a_scale_declares_its_published_range_and_direction(rule):
    instrument = library.builtin(rule.instrument)
    scale = instrument.scale[rule.scale]
    assert instrument.bounds(scale) == tuple(sorted((rule.worst, rule.best)))
    assert scale.higher_is == ("better" if rule.best > rule.worst else "worse")


@pytest.mark.parametrize(("code", "scale"), TOTALS)
def test_a_total_reaches_its_ends(code, scale):
    worst, best = (
        score(code, scale, all_answers(code, s)) for s in ("worst_answers", "best_answers")
    )
    assert (worst["value"], best["value"], best["answered"]) == TOTALS[code, scale]


@pytest.mark.parametrize(
    ("code", "scale", "gaps", "one_more"),
    [
        ("cv-ior-cyc-01", "index", run("pf", 1, 6), "health"),
        ("qlq-c30", "summary", q(1, 2, 6, 28, 29, 30), "q8"),
        ("fact-g", "fact_g", ["gp1", "gp2", "gs1", "gs2", "ge1"], "gf1"),
        ("fact-hn", "fact_g", ["gp1", "gp2", "gs1", "gs2", "ge1"], "gf1"),
        ("fact-hn", "toi", run("gs", 1, 7) + run("hn", 1, 4), "hn5"),
        ("fact-hn", "fact_hn", ["gp1", "gs1", "ge1", *run("hn", 1, 4)], "gf1"),
    ],
)
def test_a_total_is_prorated_until_one_gap_too_many(code, scale, gaps, one_more):
    prorated = score(code, scale, all_answers(code, without=gaps))
    assert (prorated["value"], prorated["prorated"]) == (TOTALS[code, scale][1], True)
    assert score(code, scale, all_answers(code, without=[*gaps, one_more]))["value"] is None


@pytest.mark.parametrize(
    ("code", "scale", "answers", "value"),
    [
        ("grix", "total", dict(zip(run("q", 1, 12), [1, 2, 3] * 4, strict=True)), 28),
        ("qlq-c30", "pf", {"q1": 3, "q2": 2, "q3": 1, "q4": 1}, 75),
        ("qlq-c30", "ql", {"q29": 4, "q30": 7}, 75),
        ("qlq-c30", "summary", all_answers("qlq-c30") | {"q8": 4, "q28": 4}, 1200 / 13),
        ("fact-g", "ewb", {"ge1": 1, "ge2": 1, "ge3": 0, "ge4": 2}, (3 + 1 + 4 + 2) * 6 / 4),
        ("cv-ior-cyc-01", "index", all_answers("cv-ior-cyc-01") | {"health": 1, "hrqol": 1}, 4),
        ("uw-qol-rtog", "pain", {"q1": 10, "q3": 40}, 25),
        ("salivary-flow", "flow_difference", {"resting": 0.25, "stimulated": 0.65}, 0.4),
        ("salivary-flow", "flow_difference", {"resting": 15, "stimulated": 0}, -15),
        ("salivary-flow", "flow_difference", {"stimulated": 0.65}, None),
    ],
)
def test_mixed_answers_give_the_score_worked_out_on_paper(code, scale, answers, value):
    assert score(code, scale, answers)["value"] == pytest.approx(value)


@pytest.mark.parametrize(
    ("rest", "first", "band"),
    [
        (1, 1, "severe"),
        (2, 1, "severe"),
        (2, 2, "moderate"),
        (3, 2, "moderate"),
        (3, 3, "mild"),
        (5, 4, "mild"),
        (5, 5, "normal"),
    ],
)
def test_bands_of_deterioration_change_at_2_at_3_and_at_5(rest, first, band):
    instrument = library.builtin("cv-ior-cyc-01")
    firsts = dict.fromkeys(["pf1", "ps1", "sx1", "health", "hrqol"], first)
    scores = scores_of(instrument, dict.fromkeys(instrument.item, rest) | firsts)
    assert {score["band"] for score in scores.values()} == {band}


UNDER = {"pf": 83, "rf": 58, "ef": 71, "cf": 75, "sf": 58}
OVER = {"fa": 39, "nv": 8, "pa": 25, "dy": 17, "di": 17, "fi": 17, "sl": 50, "ap": 50, "co": 50}


@pytest.mark.parametrize(("scale", "limit"), (UNDER | OVER).items())
def test_a_score_is_of_clinical_importance_only_past_its_threshold(scale, limit):
    threshold = library.builtin("qlq-c30").scale[scale].threshold
    step = 1 if scale in OVER else -1
    passed = [threshold.passed_by(limit + step * by) for by in (-0.01, 0, 1e-13, 0.01)]
    assert passed == [False, False, False, True]


def test_ten_points_is_a_meaningful_change_on_the_qlq_c30():
    assert {scale.meaningful_change for scale in library.builtin("qlq-c30").scales} == {10}
