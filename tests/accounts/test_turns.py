from concurrent.futures import ThreadPoolExecutor

import pytest

from accounts import turns


def try_turn():
    with turns.in_turn():
        return turns._turn.locked()


def test_a_turn_ends_even_if_its_write_fails():
    with pytest.raises(ValueError, match="refused"), turns.in_turn():
        raise ValueError("refused")
    assert not turns._turn.locked()


def test_a_turn_that_is_stuck_stops_nobody_and_is_not_ended_by_them(monkeypatch):
    monkeypatch.setattr(turns, "PATIENCE", 0.01)
    with turns.in_turn(), ThreadPoolExecutor() as other:
        assert other.submit(try_turn).result(timeout=60)
        assert turns._turn.locked()
