"""What only the database's owner can do: take the guards off the audit trail."""

from accounts import guard


def drop_guards(connection):
    on_table = f" ON {guard.TABLE}" * (connection.vendor == "postgresql")
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        for name in guard.triggers(connection.vendor):
            cursor.execute(f"DROP TRIGGER IF EXISTS {name}{on_table}")
