"""What the outcomes report concludes, and what it refuses to."""

import re
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import pandas as pd
import pytest

from analytics.plan import Plan
from analytics.report import html
from analytics.report.document import Figure, Table
from analytics.report.formats import FORMATS, render
from analytics.report.front_matter import About, LastChange
from analytics.report.outcomes import describe
from analytics.report.outcomes.judgement import Size, size_of
from candor_base.refusal import Refusal
from tests.analytics.outcomes.trial import ARMS, dataset, file, report

MEAN = {"code": "main", "scale": "pain", "measure": "mean", "at": "t2", "confirmatory": True}
FALL = {"code": "fall", "scale": "pain", "measure": "deterioration", "days": [60]}
WORSE = {"code": "worse", "scale": "pain", "measure": "worse", "at": "t2"}
TIPPING = MEAN | {"code": "tip", "confirmatory": False, "tipping": True}
# Of arm B, these two have no score after t2.
B_DIES = {"P15": 40, "P17": 70}


def written(arms=ARMS, deaths=None, **plan):
    header, *rows = file(arms).splitlines()
    days = [str((deaths or {}).get(row.split(",")[0], "")) for row in rows]
    text = "\n".join([f"{header},death", *map(",".join, zip(rows, days, strict=True))])
    plan |= {"day": "day"} | ({} if deaths is None else {"death_day": "death"})
    return report(dataset(text=text, **plan), **plan)


def first_page(document):
    return " ".join(b.text for b in document.sections[0].blocks if b.kind == "paragraph")


def cells(document, caption):
    (table,) = (table for _, table in document.labelled(Table) if caption in table.caption)
    return [[cell.text for cell in row] for group in table.groups for row in group.rows]


def test_the_first_page_states_a_confirmatory_endpoints_estimand_and_result():
    document, found = written(deaths={}, endpoints=[MEAN, WORSE])
    estimate = found.of("endpoint.main", "", "pain", "arm=B", "arm=A")["estimate"]
    page = first_page(document)
    for words in (
        "Among patients with a score at baseline and later, it compares the mean of “Pain”",
        "at t2, adjusted for baseline",
        "Patients who died or stopped answering are taken to go on like",
        f"Arm B minus Arm A, is −{-estimate:.2f} points (95% CI",
        "this favours Arm B. The estimate reaches the meaningful change of 2.",
        "Deaths: 0 of 11 in Arm A and 0 of 10 in Arm B.",
    ):
        assert words in page
    assert "percentage points" not in page


def test_better_scores_in_a_group_that_lost_more_patients_are_no_benefit():
    document, _ = written(deaths=B_DIES, endpoints=[MEAN])
    page = first_page(document)
    assert "Arm B scored better, but more of its patients died, so this shows no benefit" in page
    assert "0 of 11 in Arm A and 2 of 10 in Arm B" in page
    assert "favours" not in html.fragment(document).lower()
    assert cells(document, "Average difference")[0][-1] == "Arm B scored better, but more died"
    (_, flow), *_ = document.labelled(Figure)
    assert ">Died at any time: 2<" in flow.svg


def test_deaths_that_are_unknown_are_never_counted_as_none():
    document, found = written()
    assert "Deaths are not recorded." in first_page(document)
    assert {row[-1] for row in cells(document, "each stage")} == {"not recorded"}
    assert {row.value for row in found.rows if row.statistic == "died"} == {None}


def test_the_flow_gives_the_reasons_for_loss():
    _, found = written(deaths={"P9": 10})
    assert found.of("flow", "no later score", "", "arm=A", "Died") == {"count": 1}
    assert found.of("flow", "no baseline", "", "", "No reason was recorded") == {"count": 1}


@pytest.mark.parametrize(
    ("low", "estimate", "high", "meaningful", "size"),
    [
        (0.1, 1.1, 2.0, 10, Size.SMALL),
        (-4, 1, 6, 10, Size.SMALL),
        (-11, -6, -1, 10, Size.PERHAPS),
        (5, 10, 15, 10, Size.MEANINGFUL),
        (-1, 12, 25, 10, Size.UNCLEAR),
        (0.1, 1.1, 2.0, None, Size.UNJUDGED),
    ],
)
def test_a_difference_is_set_against_the_meaningful_change(low, estimate, high, meaningful, size):
    assert size_of({"low": low, "estimate": estimate, "high": high}, meaningful) == size


def test_a_clear_but_small_difference_is_not_called_better():
    arms = {"A": "34 45 56 33 45 67 23 55 " * 4, "B": "33 44 55 34 44 66 22 55 " * 4}
    page = first_page(written(arms)[0])
    assert "Arm A and Arm B differed by less than the meaningful change" in page
    assert "scored better" not in page


def test_a_result_after_a_failed_one_in_the_sequence_is_not_claimed():
    null = WORSE | {"by": 9, "confirmatory": True}
    page = first_page(written(endpoints=[null, MEAN], multiplicity="sequence")[0])
    assert "no difference is shown once p is adjusted" in page
    assert "this favours" not in page


def test_the_report_says_when_an_endpoint_was_last_changed():
    plan = Plan.from_data({"endpoints": [MEAN]}, name="plan")
    when = datetime(2026, 3, 4, tzinfo=UTC)
    about = About(
        "T", "a study", when, False, endpoints={"main": LastChange(when, "after unblinding")}
    )
    data = dataset()
    document = describe(data, plan, report(data, endpoints=[MEAN])[1], about)
    assert "last changed on 4 Mar 2026, after unblinding." in first_page(document)


def test_one_patient_gets_no_percentage():
    document, _ = written({"A": "13 24 35 3. 2. 4.", "B": "19 2. 3. 4. 5."})
    at_t1_in_b = cells(document, "scores, and change")[-1]
    assert at_t1_in_b[1] == "1"
    assert "%" not in "".join(at_t1_in_b)


def test_the_plan_chooses_the_appendix():
    def headings(**plan):
        return [section.heading for section in written(**plan)[0].sections]

    assert headings()[-2:] == ["Appendix: Pain", "CONSORT-PRO"]
    assert headings(appendix=[])[-2:] == ["Methods", "CONSORT-PRO"]


@pytest.mark.slow
def test_each_endpoint_has_its_figure_in_every_format():
    made = written(deaths=B_DIES, endpoints=[MEAN, TIPPING, WORSE, FALL])
    figures = {figure.caption: figure.svg for _, figure in made[0].labelled(Figure)}
    for words in ("cumulative distribution", "tipping point", "Kaplan–Meier", "last score"):
        assert sum(words in caption for caption in figures) == 1
    (curves,) = (svg for caption, svg in figures.items() if "Kaplan" in caption)
    assert ">At risk<" in curves
    assert all(render(format, *made) for format in FORMATS)


def test_the_checklist_points_only_to_sections_that_the_report_has():
    without, stated = (cells(written(endpoints=e)[0], "CONSORT") for e in ([], [MEAN]))
    assert [rows[2][2] for rows in (without, stated)] == ["Not here", "Endpoints"]
    assert without[2][3] == "All of it"


def test_a_death_with_no_day_counts_from_the_last_score_and_the_report_says_so():
    data = replace(dataset(day="day"), deaths=pd.Series({"P15": np.nan, "P17": np.nan}))
    document, found = report(data, endpoints=[WORSE, FALL])
    assert found.of("endpoint.worse", "", "pain", "arm=B")["deaths"] == 1
    assert found.of("endpoint.fall", "", "pain", "arm=B")["deaths"] == 2
    assert "For 2 deaths with no day, that of the last score is used." in html.fragment(document)


def test_a_condition_that_puts_text_in_order_is_refused():
    with pytest.raises(Refusal, match="where: >= needs a number, and not old"):
        dataset(where="day >= old")


def test_only_the_deaths_before_an_endpoint_count_against_it():
    page = first_page(written(deaths=dict.fromkeys(B_DIES, 2000), endpoints=[MEAN])[0])
    assert "this favours Arm B" in page
    assert "2 of 10 in Arm B; of those, 0 and 0 had died by t2." in page


def test_arms_with_different_schedules_give_no_conclusion_that_the_schedule_made():
    arms = {"A": "1555 2666 1444 " * 4, "B": "1..5 2..6 1..4 " * 4}
    unasked = WORSE | {"missing": "as-failure", "confirmatory": True}
    document, found = written(arms, endpoints=[unasked, FALL | {"confirmatory": True}])
    assert not found.of("endpoint.worse", "", "pain", "arm=B", "arm=A")
    assert "The groups are not asked at the same timepoints" in first_page(document)
    assert "this favours" not in first_page(document)


def test_three_patients_in_a_group_get_no_verdict():
    page = first_page(written({"A": "188 278 199", "B": "111 212 101"}, endpoints=[MEAN])[0])
    assert "a group has under 5 patients, so this is not judged" in page


def test_a_covariate_that_is_the_arm_over_again_gives_no_result():
    text = file().replace(",A,y,", ",A,x,").replace(",B,x,", ",B,y,")
    plan = {"day": "day", "covariates": "site", "endpoints": [MEAN, FALL | {"by": 1}]}
    _, found = report(dataset(text=text, **plan), **plan)
    notes = [row.note for row in found.rows if row.statistic == "p" and row.analysis[0] == "e"]
    assert len(notes) > 2
    assert all("a covariate’s" in note for note in notes)


def test_patients_who_lack_a_covariate_are_counted_on_the_first_page():
    text = re.sub(r"(P1[23],t.,B),.", r"\1,", file())
    plan = {"day": "day", "covariates": "site", "endpoints": [FALL | {"confirmatory": True}]}
    document, _ = report(dataset(text=text, **plan), **plan)
    assert "leaves out 2 patients with a covariate missing" in first_page(document)
    assert cells(document, "that the plan states")[0][3] == "18"


def test_the_reference_group_follows_the_plan_in_any_case_and_a_misspelling_is_noted():
    _, found = written(columns={"ARM": {"levels": ["B", "A"]}})
    assert found.of("difference", "t1", "pain", "arm=A", "arm=B")
    notes = dataset(columns={"arm": {"levels": ["Bee", "A"]}, "sight": {}}).notes
    assert "The plan lists Bee as a level of arm, and no row has it." in notes
    assert "The plan describes the column sight, which the data do not have." in notes
