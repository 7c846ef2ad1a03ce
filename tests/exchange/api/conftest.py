import pytest

from tests.exchange.api.program import Program


@pytest.fixture
def program(staff):
    """Makes a program that holds a token of that member of staff."""
    return lambda who: Program.of(staff[who])


@pytest.fixture
def hospital(program):
    return program("coordinator")
