"""Prepared statements lean on Django's compiler, so each is held to what the ORM does itself."""

from datetime import timedelta

import pytest
from django.db import connection
from django.utils import timezone

from accounts import prepared
from patients.models import Response, Sitting
from patients.tablet.sittings import issue_code
from tests.cast import BY, enrol


def contents(instance):
    """Every field, of this instance and of those that came with it."""
    if instance is None:
        return None
    fields = {name: value for name, value in vars(instance).items() if name != "_state"}
    related = {name: contents(each) for name, each in instance._state.fields_cache.items()}
    return type(instance), instance._state.adding, instance._state.db, fields, related


def test_a_lookup_gives_what_its_queryset_gives(study, page):
    page.answer(dry=2)
    issue_code(patient=enrol(study, "P2"), by=BY)  # a sitting with no tablet

    def queryset(key):
        joined = Sitting.objects.select_related("tablet", "patient__study")
        return joined.filter(patient__site__code="lisbon", key=key, wrong_years=0)

    lookup = prepared.Lookup(queryset)
    for key in Sitting.objects.values_list("key", flat=True):
        assert [contents(each) for each in lookup(key)] == [contents(queryset(key).get())]
    assert lookup("' OR 1=1 --") == lookup("%s") == []


def test_saving_writes_the_fields_named_and_the_stamp(page, clock):
    response = page.response
    clock.shift(timedelta(minutes=5))
    response.answers, response.answered_at = {"dry": None, "note": "é %s"}, timezone.now()
    response.had_help = True
    prepared.save(response, "answers", "answered_at")
    stored = Response.objects.get(pk=response.pk)
    assert (stored.answers, stored.had_help) == (response.answers, False)
    assert stored.answered_at == stored.changed_at == timezone.now()


@pytest.mark.production
def test_postgresql_plans_a_lookup_once(db):
    lookup = prepared.Lookup(lambda key: Sitting.objects.filter(language=key))
    assert [lookup(key) for key in "abc"] == [[], [], []]
    with connection.cursor() as cursor:
        cursor.execute("SELECT statement, generic_plans + custom_plans FROM pg_prepared_statements")
        assert [
            runs for sql, runs in cursor.fetchall() if '"language" = ' in sql.partition("WHERE")[2]
        ] == [3]
