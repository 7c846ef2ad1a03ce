import pytest

from candor_base.refusal import Refusal
from questionnaires import library
from studies.checks import as_faults, common_languages, instrument_problems
from studies.protocol import Protocol

SOURCE = """\
code: trial
title: A trial
languages: [pt, en]
sites: [{code: porto, name: Porto, time_zone: Europe/Lisbon}]
arms: [photon, proton]
cohorts: [{code: retested, who: random, share: 0.25}]
characteristics: [{code: smoker, choices: [no, yes]}]
events: [treatment_start, treatment_end]
required: {grix: [q1]}
timepoints:
  - code: 010
    phase: baseline
    anchor: enrolled
    at: 0 days
    window: [0, 7]
    instruments: [grix, who-mucositis]
  - code: week
    phase: treatment
    anchor: treatment_start
    at: 1 week
    repeat: {every: 1 week, times: 2, until: treatment_end}
    window: [-2, 2]
    instruments: [qlq-c30]
    arms: [proton, photon]
  - code: retest
    phase: treatment
    anchor: answered week-1
    at: 2 days
    window: [0, 1]
    instruments: [grix]
    cohorts: [retested]
"""


def read(old="", new=""):
    assert old in SOURCE
    return Protocol.from_yaml(SOURCE.replace(old, new, 1), name="trial.yaml")


def instruments_of(protocol):
    return {code: library.builtin(code) for code in protocol.instruments}


def test_codes_and_choices_stay_as_typed():
    protocol = read()
    assert protocol.characteristics[0].choices == ("no", "yes")
    assert {code: each.title for code, each in protocol.occasions.items()} == {
        "010": "Timepoint 010",
        "week-1": "Week 1",
        "week-2": "Week 2",
        "retest": "Retest",
    }


def test_a_protocol_survives_being_written_and_read():
    assert Protocol.from_yaml(read().to_yaml(), name="again").to_data() == read().to_data()


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("[pt, en]", "[pt, PT]", 3, "pt is given twice"),
        ("Europe/Lisbon", "Europe/Lisboa", 4, "Europe/Lisbon"),
        ("who: random, share: 0.25", "who: random", 6, "needs a share"),
        ("share: 0.25", "share: 25", 6, "less than or equal to 1"),
        ("[no, yes]", "[no, yes, No]", 7, "No is given twice"),
        ("{grix: [q1]}", "{omqol: [q1]}", 9, "omqol is not a questionnaire"),
        ("phase: baseline", "phase: before", 12, "follow-up"),
        ("at: 0 days", "at: 0", 14, "days, weeks, months or years"),
        ("[0, 7]", "[7, 0]", 15, "closes before it opens"),
        ("[0, 7]", "[7]", 15, "first and last day"),
        ("[0, 7]", "7", 15, "first and last day"),
        ("[0, 7]", "[0, 7, 14]", 15, "first and last day"),
        ("window: [0, 7]", "windw: [0, 7]", 15, "not a key that belongs here"),
        ("[grix, who-mucositis]", "[grix, grix]", 16, "grix is given twice"),
        ("anchor: treatment_start", "anchor: treatment_strat", 19, "treatment_start"),
        ("every: 1 week", "every: 0 days", 21, "should move forward"),
        ("until: treatment_end", "until: surgery", 21, "surgery is not an event"),
        ("times: 2", "times: 1000", 10, "more than 1,000 visits"),
        ("[proton, photon]", "[neutron]", 24, "neutron is not an arm"),
        ("code: retest\n", "code: Week-2\n", 25, "week-2 is given twice"),
        ("answered week-1", "answered retest", 27, "not an earlier timepoint"),
        ("[proton, photon]", "[proton]", 27, "the arm photon has no week-1"),
        ("cohorts: [retested]", "cohorts: [stable]", 31, "stable is not a cohort"),
    ],
)
def test_a_fault_names_its_line(old, new, line, words):
    with pytest.raises(Refusal) as refusal:
        read(old, new)
    assert any(f"line {line}," in row and words in row for row in str(refusal.value).splitlines())


def test_a_required_item_may_not_be_skipped():
    assert not read().may_skip("grix", "q1")
    assert read().may_skip("grix", "q2")
    assert read().may_skip("qlq-c30", "q1")
    assert not read("[q1]", "[all]").may_skip("grix", "q2")


def test_a_required_item_must_exist():
    protocol = read("[q1]", "[q99]")
    (fault,) = as_faults(protocol, instrument_problems(protocol, instruments_of(protocol)))
    assert "q99 is not one of its items" in str(fault)


def test_a_form_for_staff_does_not_narrow_the_patients_languages():
    assert common_languages(read(), instruments_of(read()).values()) == ["pt", "en"]


def test_a_timepoint_that_no_language_covers_is_a_fault():
    protocol = read("[pt, en]", "[es]")
    faults = as_faults(protocol, instrument_problems(protocol, instruments_of(protocol)))
    places = [f"timepoints > {code} > instruments" for code in ("010", "retest")]
    assert [fault.place for fault in faults] == places
