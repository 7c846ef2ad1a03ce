"""Triggers by which the database itself refuses to change the audit trail.

The one change allowed is the sealer's, which gives an entry its place in the chain, once.
"""

from typing import Any

from django.db import connections

from accounts.models import AuditEntry

TABLE = AuditEntry._meta.db_table
REFUSAL = "An audit entry never changes."
SEAL = ("position", "hash")


def triggers(vendor: str) -> dict[str, tuple[str, str]]:
    """Return each trigger's event and condition, by name."""
    fields = (field.column for field in AuditEntry._meta.concrete_fields)
    content = ", ".join(f'"{column}"' for column in fields if column not in SEAL)
    found = {
        "audit_entry_is_not_deleted": ("DELETE", "FOR EACH ROW"),
        "audit_entry_is_not_edited": (f"UPDATE OF {content}", "FOR EACH ROW"),
        "audit_entry_is_sealed_once": ("UPDATE", 'FOR EACH ROW WHEN (OLD."position" IS NOT NULL)'),
    }
    if vendor == "postgresql":
        found["audit_trail_is_not_emptied"] = ("TRUNCATE", "FOR EACH STATEMENT")
    return found


def install(*, using: str = "default", **_: Any) -> None:
    connection = connections[using]
    create, action = "CREATE TRIGGER IF NOT EXISTS", f"BEGIN SELECT RAISE(ABORT, '{REFUSAL}'); END"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            create, action = "CREATE OR REPLACE TRIGGER", "EXECUTE FUNCTION refuse_audit_change()"
            cursor.execute(
                "CREATE OR REPLACE FUNCTION refuse_audit_change() RETURNS trigger LANGUAGE plpgsql "
                "AS $$ BEGIN RAISE integrity_constraint_violation "
                f"USING MESSAGE = '{REFUSAL}'; END $$"
            )
        for name, (event, when) in triggers(connection.vendor).items():
            cursor.execute(f"{create} {name} BEFORE {event} ON {TABLE} {when} {action}")
