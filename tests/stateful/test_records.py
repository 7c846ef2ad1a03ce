"""Alerts, visits, scores and counts follow from the facts, in whatever order they are entered."""

import time_machine

from accounts.models import User
from studies import members
from studies.models import Role
from tests import cast
from tests.patients.new_versions import SUMMED, version
from tests.stateful import length
from tests.stateful.records_facts import Plan
from tests.stateful.records_machine import START, Records


def test_what_is_derived_equals_what_a_simple_model_makes_of_the_facts(db):
    with time_machine.travel(START, tick=False):
        study = cast.open_study(Plan().source())
        user = User.objects.create(email="administrator@example.org")
        members.grant(study=study, user=user, role=Role.ADMINISTRATOR, site=None, by=cast.BY)
        version(SUMMED)
    length.run(lambda: Records(user), histories=30, steps=24)
