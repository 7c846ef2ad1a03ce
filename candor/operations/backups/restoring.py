"""Bringing a backup into an empty database, in one transaction."""

from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.db import DataError, IntegrityError, connection, transaction

from accounts import audit
from accounts.audit import chain
from candor.operations import schema
from candor.operations.backups.archive import Backup
from candor.operations.backups.tables import FLEETING, Table, tables_of
from candor.operations.verification import verify
from candor_base.refusal import Refusal

FILLED_AT_START = FLEETING | {
    *("django_migrations", "django_content_type", "auth_permission"),
    *("accounts_invitation", "accounts_auditentry", "accounts_chainend", "axes_accessattempt"),
    "axes_accessattemptexpiration",
}
"""Tables that a new server fills by itself, so their rows do not count as data."""


def restore(*, backup: Backup, unverified: bool = False, by: audit.Actor) -> Refusal | None:
    """Restore a backup. With `unverified`, return the faults found instead of refusing it."""
    state = [(app, name) for app, names in backup.manifest.migrations.items() for name in names]
    steps = schema.steps_to(state, of=backup.name)
    tables = tables_of(schema.state_after(steps))
    expected = {name: set(table.columns) for name, table in tables.items()}
    if expected != {name: set(each.columns) for name, each in backup.manifest.tables.items()}:
        raise Refusal(f"{backup.name} is damaged: its tables do not fit its migrations.")
    # SQLite can change its schema in a transaction only if its checks were put off beforehand.
    with schema.one_at_a_time(), connection.constraint_checks_disabled(), transaction.atomic():
        _clear_unless_used()
        schema.apply(steps)
        _load(backup, tables)
        schema.apply()
        call_command("migrate", verbosity=0)  # for what follows migrating, such as the guards
        faults = _faults(unverified)
        made_at, rows = backup.manifest.made_at, backup.manifest.rows
        audit.record(by, "backup restored", chain.end(), as_of=made_at, rows=rows, whole=not faults)
        chain.seal()
    return faults


def _clear_unless_used() -> None:
    ours = schema.state_after(schema.steps_to(schema.applied(), of="The database"))
    known = {*tables_of(ours), *FILLED_AT_START}
    with connection.cursor() as cursor:
        for name in connection.introspection.table_names():
            table = connection.ops.quote_name(name)
            if connection.vendor == "postgresql" and name in known:
                cursor.execute(f"LOCK TABLE {table}")
            if name in FILLED_AT_START:
                continue
            if name not in known or _has_rows(table):
                raise Refusal(
                    f"The database {connection.settings_dict['NAME']} holds data already (in "
                    f"{name}), and a restore never overwrites any. Give it an empty CANDOR_HOME, "
                    "or the DATABASE_URL of an empty database."
                )
        for name in connection.introspection.table_names():
            cascade = " CASCADE" * (connection.vendor == "postgresql")
            cursor.execute(f"DROP TABLE {connection.ops.quote_name(name)}{cascade}")


def _has_rows(table: str) -> bool:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT 1 FROM {table} LIMIT 1")  # noqa: S608
        return cursor.fetchone() is not None


def _load(backup: Backup, tables: dict[str, Table]) -> None:
    place = ""
    try:
        for place, table in tables.items():
            contents = backup.manifest.tables[place]
            # A migration may have put in rows that the backup has too.
            connection.cursor().execute(f"DELETE FROM {table.quoted}")  # noqa: S608
            table.load(backup.lines(place), contents.columns)
            table.go_on_from(contents.last_id)
            if table.count() != contents.rows:
                raise ValueError(f"it should have {contents.rows} rows")
        place = "references between tables"
        connection.check_constraints()
        if connection.vendor == "postgresql":  # or it plans its next queries for empty tables
            connection.cursor().execute("ANALYZE")
    except (DataError, IntegrityError, ValidationError, ValueError) as error:
        why = str(error).partition("\n")[0]
        raise Refusal(f"Nothing was restored from {backup.name}.\n  {place}: {why}") from None


def _faults(unverified: bool) -> Refusal | None:
    try:
        verify()
    except Refusal as refusal:
        if unverified:
            return refusal
        summary = "Nothing was restored, as these do not verify (--unverified takes them anyway):"
        raise Refusal(summary, refusal.faults, total=refusal.total) from None
    return None
