"""Migrating a database to this release, or to the state of a backup."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from django.core.management import call_command
from django.db import OperationalError, connection
from django.db.migrations import Migration
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.migrations.state import ProjectState

from candor_base.refusal import Refusal
from config import home

Key = tuple[str, str]
"""A migration's app and name."""

LOCK = 0xCA2D02
"""The number of Candor's advisory lock in PostgreSQL."""


def upgrade() -> None:
    try:
        with one_at_a_time():
            if len(steps_to(applied(), of="The database")) < len(_all_steps()):
                call_command("migrate", verbosity=0)
    except OperationalError as error:
        raise Refusal(f"The database cannot be opened: {error}") from None


@contextmanager
def one_at_a_time() -> Iterator[None]:
    """Lock out other processes that migrate, on this machine and, with PostgreSQL, on others."""
    with home.lock("migrate"):
        if connection.vendor != "postgresql":
            yield
            return
        connection.cursor().execute("SELECT pg_advisory_lock(%s)", [LOCK])
        try:
            yield
        finally:
            if connection.is_usable():
                connection.cursor().execute("SELECT pg_advisory_unlock(%s)", [LOCK])


def applied() -> set[Key]:
    return set(MigrationRecorder(connection).applied_migrations())


def steps_to(state: Collection[Key], *, of: str) -> list[Migration]:
    """List the migrations that lead to this state. Refuse a state from a newer release."""
    steps, had = _all_steps(), set(state)
    known = {key for step in steps for key in (_key(step), *step.replaces)}
    if unknown := sorted(had - known):
        raise Refusal(
            f"{of} is from a newer release of Candor than this one, which does not know its "
            f"migration {'.'.join(unknown[0])}. Use that release, or a later one."
        )
    return [s for s in steps if _key(s) in had or (s.replaces and had.issuperset(s.replaces))]


def state_after(steps: Collection[Migration]) -> ProjectState:
    """Return the models as they are after these migrations."""
    state = ProjectState()
    for step in steps:
        step.mutate_state(state, preserve=False)
    return state


def apply(steps: Collection[Migration] | None = None) -> None:
    """Run these migrations, or all that are left, inside the caller's transaction."""

    def check_deferred(*_: object) -> None:
        # PostgreSQL alters no table while checks of its rows are still deferred.
        if connection.vendor == "postgresql":
            connection.check_constraints()

    executor = MigrationExecutor(connection, check_deferred)
    plan = None if steps is None else [(executor.loader.graph.nodes[_key(s)], False) for s in steps]
    executor.migrate(executor.loader.graph.leaf_nodes(), plan=plan)


def _all_steps() -> list[Migration]:
    graph = MigrationLoader(None).graph
    in_order = dict.fromkeys(
        key for leaf in graph.leaf_nodes() for key in graph.forwards_plan(leaf)
    )
    return [step for key in in_order if (step := graph.nodes[key])]


def _key(step: Migration) -> Key:
    return step.app_label, step.name
