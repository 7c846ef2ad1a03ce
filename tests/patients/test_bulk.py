import pytest
from django.db import connection

from patients import bulk

pytestmark = [pytest.mark.one_database, pytest.mark.django_db(transaction=True)]


class Stopwatch:
    """Stands in for `time`, and moves only when told to."""

    def __init__(self):
        self.now, self.rests = 0.0, []

    def monotonic(self):
        return self.now

    def sleep(self, seconds):
        self.rests.append(seconds)
        self.now += seconds


def rests_between(monkeypatch, waits):
    """Each write waits so long for the lock, and then holds it for 10 ms."""
    monkeypatch.setattr(bulk, "time", watch := Stopwatch())
    pace = bulk.Pace()
    for wait in waits:

        def beginning(execute, *arguments, wait=wait):
            watch.now += wait
            return execute(*arguments)

        with connection.execute_wrapper(beginning), pace.write():
            watch.now += 0.01
    return watch.rests[1:]


def test_a_long_job_leaves_the_lock_alone_for_twice_as_long_as_it_held_it(monkeypatch):
    assert rests_between(monkeypatch, [0, 0, 0]) == pytest.approx([0.02, 0.02])


def test_it_stays_away_longer_for_a_while_after_it_met_another_writer(monkeypatch):
    rests = rests_between(monkeypatch, [0, 0.005] + [0] * 30)
    assert [rests[0], rests[1], rests[2], rests[-1]] == pytest.approx([0.02, 0.1, 0.1, 0.02])
