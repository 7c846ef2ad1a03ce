"""No answer is lost or filed under the wrong patient, whatever the devices and network do."""

import pytest
import time_machine

from tests.stateful import devices, length
from tests.stateful.bench import open_benches


@pytest.mark.one_database
@pytest.mark.django_db
def test_every_answer_ends_with_its_own_patient_or_is_held(settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 400_000  # so that one long text can pass it
    with time_machine.travel(devices.START, tick=False):
        opened = devices.open_study()
    with open_benches(2) as pair:

        class Devices(devices.Devices):
            study, benches = opened, pair

        length.run(Devices, histories=30, steps=20)
