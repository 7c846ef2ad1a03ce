from concurrent.futures import ThreadPoolExecutor

import pytest

from candor_base import write_queue


def try_turn():
    with write_queue.in_turn():
        return write_queue._turn.locked()


def test_a_turn_ends_even_if_its_write_fails():
    with pytest.raises(ValueError, match="refused"), write_queue.in_turn():
        raise ValueError("refused")
    assert not write_queue._turn.locked()


def test_a_turn_that_is_stuck_stops_nobody_and_is_not_ended_by_them(monkeypatch):
    monkeypatch.setattr(write_queue, "LONGEST_WAIT", 0.01)
    with write_queue.in_turn(), ThreadPoolExecutor() as other:
        assert other.submit(try_turn).result(timeout=60)
        assert write_queue._turn.locked()
