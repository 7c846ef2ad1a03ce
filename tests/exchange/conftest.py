"""The fixtures that the tests of exports share."""

import pytest

from tests.cast import ANSWERS, enrol, instrument
from tests.exchange.exporting import SECOND, answer, move_to


@pytest.fixture
def two_versions(study):
    answer(study, enrol(study, "P1"), dict(ANSWERS))
    move_to(study, instrument(SECOND))
    answer(study, enrol(study, "P2"), {"dry": 1, "sore": 0, "thirst": 3})
    return study
