"""How long a stateful test runs: briefly by default, and as long as asked for a benchmark.

CANDOR_HISTORIES sets the number of histories, and CANDOR_SEED the seed that draws them.
"""

import os

from hypothesis import HealthCheck, seed, settings
from hypothesis.stateful import run_state_machine_as_test


def run(machine, *, histories, steps):
    """Run a state machine's class, for `histories` of up to `steps` steps unless more are asked.

    The same seed draws the same histories, so a failure can be repeated. The default seed is 0.
    """
    chosen = settings(
        max_examples=int(os.environ.get("CANDOR_HISTORIES", histories)),
        stateful_step_count=steps,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
        report_multiple_bugs=False,
    )
    seeded = seed(int(os.environ.get("CANDOR_SEED", 0)))(machine)
    run_state_machine_as_test(seeded, settings=chosen)
