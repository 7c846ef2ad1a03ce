"""No answer is lost or filed under the wrong patient, whatever the devices and network do."""

import pytest
import time_machine

from tests.stateful import length
from tests.stateful.devices_bench import open_benches
from tests.stateful.devices_machine import START, Devices, open_study


@pytest.mark.one_database
def test_every_answer_ends_with_its_own_patient_or_is_held(db, settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 400_000  # so that one long text can pass it
    with time_machine.travel(START, tick=False):
        study = open_study()
    with open_benches(2) as benches:
        length.run(lambda: Devices(study, benches), histories=30, steps=20)
