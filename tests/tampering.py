"""What only the database's owner can do: take the guards off the audit trail."""

from accounts.audit import triggers


def drop_guards(connection):
    on_table = f" ON {triggers.TABLE}" * (connection.vendor == "postgresql")
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        for name in triggers.triggers(connection.vendor):
            cursor.execute(f"DROP TRIGGER IF EXISTS {name}{on_table}")
