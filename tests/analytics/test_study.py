from datetime import timedelta

import pytest

from analytics.study_report import report_on
from patients import responses
from patients.tasks import close_windows
from tests.cast import BY, enrol
from tests.exchange.files import ROWS, bring_in


def total(study, timepoint="baseline"):
    figures = report_on(study, "mouth").results.of("scores", timepoint, "total")
    return figures["n"], figures["mean"]


def test_submitted_and_partial_responses_count_but_no_draft_or_voided_one(
    study, tablet, response, clock
):
    tablet.open_for(enrol(study, "P2")).answer(dry=3, sore=3)
    assert total(study) == (1, 1.5)
    clock.shift(timedelta(days=3))
    close_windows()
    assert total(study) == (2, 2.25)
    responses.void(response=response, reason="Wrong patient", by=BY)
    assert total(study) == (1, 3)


def test_stand_in_wording_is_marked_and_never_pooled_with_published(study):
    bring_in(study, ROWS, wording="stand-in")
    assert report_on(study, "mouth").about.stand_in
    bring_in(study, "7,baseline,Photon,,0,0,,,,\n")
    about = report_on(study, "mouth").about
    assert total(study) == (1, 0)
    assert not about.stand_in
    assert "Left out: 2 responses" in about.notes[0]


def test_timepoints_are_in_the_protocols_order(study):
    bring_in(study, "7,end,Photon,,0,0,,,,\n" + ROWS)
    assert report_on(study, "mouth").dataset.timepoints == ["baseline", "end"]


@pytest.mark.parametrize(("format", "start"), [("pdf", b"%PDF"), ("csv", b"\xef\xbb\xbfanalysis")])
def test_a_study_with_no_responses_has_a_report(study, format, start):
    assert report_on(study, "mouth").file(format).startswith(start)
