from datetime import date

import pytest

from analytics.dataset import Variable
from analytics.plan import Plan
from candor_base.refusal import Refusal
from questionnaires import library as instruments
from studies import library
from studies.checks import common_languages
from studies.windows import schedule

LANGUAGES = {
    "cv-ior-cyc-01": ["es", "en"],
    "grix": ["pt", "en"],
    "head-neck": ["en", "es", "pt", "zh-hans", "zh-hant"],
    "omqol": ["zh-hant", "en"],
    "qol-npc": ["zh-hans", "en"],
    "uw-qol-rtog": ["en"],
}
START = date(2027, 1, 4)


def days(code, arm, **events):
    """The days of treatment on which visits fall. It starts on day 1."""
    events["treatment_start"] = START
    found = schedule(library.builtin(code), arm=arm, cohorts=(), events=events, answered={})
    return [(window.target - START).days + 1 for _, window in found]


def test_there_are_six_templates():
    assert library.codes() == list(LANGUAGES)


@pytest.mark.parametrize("code", LANGUAGES)
def test_a_template_names_no_site_and_can_be_answered_in_each_of_its_languages(code):
    protocol = library.builtin(code)
    assert (protocol.code, protocol.sites) == (code, ())
    asked = [instruments.builtin(each) for each in protocol.instruments]
    assert common_languages(protocol, asked) == LANGUAGES[code]


@pytest.mark.parametrize("code", LANGUAGES)
def test_a_templates_plan_names_only_what_the_study_collects(code):
    protocol = library.builtin(code)
    plan = Plan.from_data(protocol.analysis, name=code)
    assert {timepoint for _, timepoint in plan.named_timepoints()} <= set(protocol.occasions)
    groups = {each.code for each in protocol.characteristics if each.choices}
    asked = map(instruments.builtin, protocol.instruments)
    scales = {f"{i.code}.{s.code}": Variable.of_scale(i, s) for i in asked for s in i.scales}
    grades = {name for name, scale in scales.items() if scale.levels}
    assert set(plan.groups) <= groups | grades | ({"arm"} if protocol.arms else set())
    assert set(plan.comparators) <= scales.keys()


def test_mucositis_is_asked_on_the_papers_days():
    assert days("omqol", "Transplant") == [1, 4, 7, 10, 14, 17, 21, 24, 28]
    assert days("omqol", "Radiotherapy") == [1, *range(7, 71, 7)]


def test_weekly_visits_stop_short_of_the_end_of_a_four_week_course():
    found = days("head-neck", "Radiotherapy", treatment_end=date(2027, 1, 29))
    assert found[:5] == [1, 8, 15, 26, 116]


def test_a_template_is_found_by_its_code_and_a_protocol_by_its_path(tmp_path):
    mine = tmp_path / "mine.yaml"
    mine.write_text(library.find("GRIX").to_yaml().replace("code: grix", "code: mine"))
    assert library.find(str(mine)).code == "mine"


def test_a_misspelt_template_is_refused_with_the_nearest():
    with pytest.raises(Refusal, match=r"no template called head-nek.*head-neck"):
        library.find("head-nek")
