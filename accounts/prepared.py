"""Statements that the ORM writes once, for work that tablets repeat all day, or wait behind.

Django takes ten times as long to write a query's SQL as the database takes to answer it. These
lean on its compiler, so a test holds them to what the ORM itself does.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, cached_property
from typing import Any, Generic, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.backends.utils import CursorWrapper
from django.db.models import Field, Model, QuerySet, query
from django.db.models.expressions import RawSQL

M = TypeVar("M", bound=Model)
BLANK = "the value that is looked up"


class Lookup(Generic[M]):
    """A queryset with one blank, for a text or an id. It may use `select_related`."""

    def __init__(self, queryset_for: Callable[[Any], QuerySet[M]]) -> None:
        self.queryset_for = queryset_for

    def __call__(self, value: str | int) -> list[M]:
        sql, usual, instances = self._compiled
        with _cursor() as cursor:
            cursor.execute(sql, {k: value if each is BLANK else each for k, each in usual.items()})
            return list(instances(cursor.fetchall()))

    @cached_property
    def _compiled(self) -> tuple[str, dict[str, Any], Callable[[list[Any]], Iterator[M]]]:
        queryset = self.queryset_for(RawSQL("%s", [BLANK]))
        compiler: Any = queryset.query.get_compiler(DEFAULT_DB_ALIAS)
        sql, usual = compiler.as_sql()
        columns, layout = compiler.select, compiler.klass_info
        converters = compiler.get_converters([column for column, *_ in columns])
        names = [columns[place][0].target.attname for place in layout["select_fields"]]
        related = query.get_related_populators(layout, columns, DEFAULT_DB_ALIAS)  # type: ignore[call-arg]

        def instances(rows: list[Any]) -> Iterator[M]:
            for row in compiler.apply_converters(rows, converters):
                instance = queryset.model.from_db(DEFAULT_DB_ALIAS, names, row[: len(names)])
                for each in related:
                    each.populate(row, instance)
                yield instance

        # By name, as Django would otherwise search SQLite's long statement for each `%s`.
        named = {f"p{place}": each for place, each in enumerate(usual)}
        return sql.replace("%%", "%%%%") % tuple(f"%({k})s" for k in named), named, instances


def save(instance: Model, *names: str) -> None:
    """As `instance.save(update_fields=names)`. A field that stamps itself is saved as well."""
    connection = connections[DEFAULT_DB_ALIAS]
    sql, fields = _update(type(instance), names)
    values = [each.get_db_prep_save(each.pre_save(instance, False), connection) for each in fields]
    with _cursor() as cursor:
        cursor.execute(sql, [*values, instance.pk])


@contextmanager
def _cursor() -> Iterator[CursorWrapper]:
    """PostgreSQL plans a statement only once if the values are sent apart from its text."""
    connection = connections[DEFAULT_DB_ALIAS]
    with connection.cursor() as cursor:
        if connection.vendor != "postgresql":
            yield cursor
            return
        from psycopg import Cursor

        # Only here: psycopg would also remember Django's statements, with the data in them.
        driver = connection.connection
        cursor.cursor, driver.prepare_threshold = Cursor(driver), 0
        try:
            yield cursor
        finally:
            driver.prepare_threshold = None


@cache
def _update(model: type[Model], names: tuple[str, ...]) -> tuple[str, list["Field[Any, Any]"]]:
    known = {field.name: field for field in model._meta.concrete_fields}
    stamps = [name for name, field in known.items() if getattr(field, "auto_now", False)]
    fields = [known[name] for name in (*names, *stamps)]
    changes = ", ".join(f'"{field.column}" = %s' for field in fields)
    return f'UPDATE "{model._meta.db_table}" SET {changes} WHERE "id" = %s', fields  # noqa: S608
