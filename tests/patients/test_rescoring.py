"""A rescoring is cut into batches, which workers claim."""

import pytest

from candor_base.jobs.leases import LEASE
from patients import responses, scores, tasks
from patients.bulk import Pace
from patients.models import EarlierScores, RescoringBatch
from patients.version_change import batches, rescoring
from patients.version_change.applying import move
from studies.models import Study
from tests.cast import BY, INSTRUMENT, audited
from tests.patients.new_versions import SUMMED, answering, move_to, total, version


@pytest.fixture
def given(study, tablet, monkeypatch):
    """Three responses whose means are to become sums, in a batch each."""
    monkeypatch.setattr(batches, "BATCH", 1)
    made = [answering(tablet, f"R{n}").finish(dry=n, sore=1) for n in (1, 2, 3)]
    move(study=Study.objects.get(), version=version(SUMMED), seen=1, reason="Erratum", by=BY)
    batches.cut()
    return made


def values(given):
    return [total(response)[2] for response in given]


def test_no_batch_is_cut_or_claimed_twice(given):
    batches.cut()
    assert [batches.claim().first for _ in given] == [response.pk for response in given]
    assert batches.claim() is None


def test_the_batch_of_a_dead_worker_is_taken_over_and_stored_once(given, clock):
    stalled = batches.claim()
    tasks.rescore_stale()
    assert values(given) == [1, 3, 4]
    clock.shift(LEASE)
    tasks.rescore_stale()
    rescoring.rescore_batch(batch=stalled, pace=Pace())
    assert values(given) == [2, 3, 4]
    assert EarlierScores.objects.count() == len(audited("responses rescored")) == 3


def test_a_worker_that_fails_at_its_last_write_stores_nothing(given, monkeypatch):
    monkeypatch.setattr(Study, "mark_changed", lambda study: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        tasks.rescore_stale()
    assert values(given) == [1, 1.5, 2]
    assert not EarlierScores.objects.exists()
    assert not RescoringBatch.objects.filter(done=True).exists()


def test_a_batch_claimed_before_another_move_is_dropped(given):
    stalled = batches.claim()
    move_to(version(INSTRUMENT, 3))
    rescoring.rescore_batch(batch=stalled, pace=Pace())
    assert [total(response) for response in given] == [(1, 3, 1), (1, 3, 1.5), (1, 3, 2)]


def test_an_answer_corrected_while_its_batch_is_scored_gets_its_own_scores(given, monkeypatch):
    usual = scores.score_answers

    def correct_meanwhile(instrument, answers):
        monkeypatch.setattr(scores, "score_answers", usual)
        responses.correct(response=given[0], changes={"sore": 3}, reason="Slip", by=BY)
        return usual(instrument, answers)

    monkeypatch.setattr(scores, "score_answers", correct_meanwhile)
    tasks.rescore_stale()
    assert total(given[0]) == (1, 2, 4)


def test_a_worker_goes_back_to_its_queue_after_a_turn(given, monkeypatch):
    monkeypatch.setattr(rescoring, "BATCHES_A_TURN", 2)
    tasks.rescore_stale()
    assert values(given) == [2, 3, 2]
