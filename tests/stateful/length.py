"""How long a stateful test runs: briefly by default, and as long as asked for a benchmark.

CANDOR_HISTORIES sets the number of histories, and CANDOR_SEED the seed that draws the first batch.
"""

import os

from django.core.cache import cache
from hypothesis import HealthCheck, seed, settings
from hypothesis.stateful import run_state_machine_as_test

BATCH = 100
"""Each batch of histories has the next seed, so a failure late in a long run is quick to repeat."""


def run(machine, *, histories, steps):
    """Run a state machine, for `histories` of up to `steps` steps unless more are asked.

    The same seed draws the same histories. The default seed is 0.
    """

    def new_history():
        # Every history begins at the same moment, so their requests would add up to a rate limit.
        cache.clear()
        return machine()

    total = int(os.environ.get("CANDOR_HISTORIES", histories))
    first_seed = int(os.environ.get("CANDOR_SEED", 0))
    for number, done in enumerate(range(0, total, BATCH), first_seed):
        chosen = settings(
            max_examples=min(BATCH, total - done),
            stateful_step_count=steps,
            database=None,
            deadline=None,
            suppress_health_check=list(HealthCheck),
            report_multiple_bugs=False,
        )
        print(f"CANDOR_SEED={number} CANDOR_HISTORIES={chosen.max_examples}", flush=True)
        run_state_machine_as_test(seed(number)(new_history), settings=chosen)
