"""A study's baseline, days and deaths, as its dataset and its frozen data have them."""

import io
from datetime import date
from pathlib import Path
from types import SimpleNamespace
from zipfile import ZipFile

import numpy as np
import pytest

import studies
from analytics import source_data
from analytics.answerfile import read_dataset
from analytics.plan import Plan
from analytics.report.kinds import REPORTS
from analytics.study_report import report_on
from patients import attendance
from patients.day_counts import baseline_of
from studies.protocol import Protocol
from tests.cast import BY, PROTOCOL, enrol, instrument, open_study
from tests.exchange.deaths import IN_DATES, bring, widened
from tests.exchange.files import import_file

TEMPLATES = Path(studies.__file__).with_name("builtin")
TRIAL = """
code: trial
title: A simulated trial
languages: [en]
arms: [A, B]
sites: [{code: lisbon, name: Lisbon, time_zone: Europe/Lisbon}]
characteristics: [{code: age}, {code: stage, choices: ["1", "2", "3"]}]
timepoints:
  - {code: screening, phase: baseline, anchor: enrolled, at: 0 days, window: [0, 0],
     instruments: [mouth]}
  - {code: start, phase: baseline, anchor: enrolled, at: 7 days, window: [0, 0],
     instruments: [mouth]}
  - {code: month, phase: follow-up, anchor: enrolled, at: 37 days, window: [0, 0],
     instruments: [mouth], repeat: {every: 30 days, times: 3}}
analysis:
  covariates: [age, stage]
  endpoints:
    - {code: mean, scale: total, measure: mean, at: month-2}
    - {code: worse, scale: total, measure: worse, by: 1, at: month-2}
    - {code: decline, scale: mouth.total, measure: deterioration, by: 1, days: [60]}
"""


def dataset(study):
    return report_on(study, "mouth", "outcomes").dataset


@pytest.mark.parametrize(
    ("edits", "plan", "expected"),
    [
        ({}, {}, "start"),
        ({}, {"baseline": "screening"}, "screening"),
        ({}, {"retest": [["screening", "start"]]}, "screening"),
        ({"code: screening": "code: BASELINE"}, {}, "BASELINE"),
        ({"enrolled, at: 7": "answered screening, at: 7"}, {}, "screening"),
        ({"phase: baseline": "phase: treatment"}, {}, None),
    ],
)
def test_the_baseline_is_the_last_before_treatment_that_is_no_retest(edits, plan, expected):
    source = TRIAL
    for old, new in edits.items():
        source = source.replace(old, new)
    protocol = Protocol.from_yaml(source.encode(), name="trial.yaml")
    assert baseline_of(SimpleNamespace(protocol=protocol, plan=plan), "mouth") == expected


def test_deaths_are_not_recorded_until_an_import_has_their_column(study):
    bring(study, columns={})
    assert dataset(study).deaths is None
    bring(study, "A,baseline,Photon,0,,1,0\n")
    found = dataset(study)
    assert found.deaths.empty
    assert "not recorded for 2 of the 3 patients" in found.notes[0]
    bring(study)
    found = dataset(study)
    assert (found.deaths.to_dict(), found.notes) == ({"B": 20, "C": 300}, ())
    died = found.attendance[found.attendance["state"] == "died"]
    assert died[["patient", "timepoint"]].to_numpy().tolist() == [["B", "end"]]


def test_dates_are_counted_from_the_baseline_and_not_from_the_first_answers(db, clock):
    study = open_study(TRIAL)
    bring(study, "P,screening,A,2027-01-01,,1,0\nP,start,A,2027-01-08,2027-02-01,1,0\n", IN_DATES)
    found = dataset(study)
    assert (list(found.rows["day"]), found.deaths.to_dict()) == ([-7, 0], {"P": 24})


def test_a_patient_who_missed_the_baseline_counts_from_when_it_was_due(db, clock):
    study, consent = open_study(PROTOCOL), date(2027, 3, 1)
    for code in ("P1", "P2"):
        patient = enrol(study, code, consent_on=consent, events={"enrolled": consent})
    attendance.record_leaving(patient=patient, because="died", day=date(2027, 3, 9), note="", by=BY)
    bring(study, "P1,end,,2027-03-06,,1,0\n", IN_DATES)
    found = dataset(study)
    assert (list(found.rows["day"]), found.deaths.to_dict()) == ([5], {"P2": 8})


def simulated_file():
    random, lines = np.random.default_rng(4), ["patient,timepoint,arm,age,stage,t,death,dry,sore"]
    for number in range(60):
        death = int(random.integers(10, 120)) if number % 4 == 0 else ""
        about = f"{'AB'[number % 3 > 0]},{random.integers(40, 80)},{random.integers(1, 4)}"
        for place, code in enumerate(["screening", "start", "month-1", "month-2", "month-3"]):
            day = 30 * (place - 1) + int(random.integers(-3, 4))
            if day < (death or 999) and (place < 2 or random.random() > 0.1):
                dry, sore = random.integers(0, 4, 2)
                lines.append(f"P{number},{code},{about},{day},{death},{dry},{sore}")
    return widened("\n".join(lines))


def figures(results):
    return {
        row[:6]: row.value
        for row in results.rows
        if row.analysis.startswith(("endpoint.", "difference")) or row.statistic == "died"
    }


@pytest.mark.slow
def test_the_frozen_data_give_the_same_endpoints_and_deaths(db, clock):
    study = open_study(TRIAL)
    import_file(study, simulated_file(), columns={"day": "t", "death_day": "death"})
    report = report_on(study, "mouth", "outcomes")
    assert report.dataset.variables["age"].dtype == float
    assert set(report.dataset.variables["stage"]) == {"1", "2", "3"}
    files = ZipFile(io.BytesIO(source_data.archive(report.dataset, report.plan)))
    plan = Plan.from_yaml(files.read("plan.yaml"), name="plan.yaml")
    again = read_dataset(instrument(), files.read("answers.csv"), name="answers.csv", plan=plan)
    expected = figures(report.results)
    assert plan.baseline == "start"
    assert {"endpoint.mean", "endpoint.worse", "endpoint.decline"} < {key[0] for key in expected}
    assert figures(REPORTS["outcomes"].analyse(again, plan)) == pytest.approx(expected, nan_ok=True)


@pytest.mark.parametrize("path", sorted(TEMPLATES.glob("*.yaml")), ids=lambda path: path.stem)
def test_each_template_counts_from_its_first_timepoint(path):
    protocol = Protocol.from_file(path)
    study = SimpleNamespace(protocol=protocol, plan=protocol.analysis)
    first = protocol.timepoints[0]
    assert {baseline_of(study, code) for code in first.instruments} == {first.code}
