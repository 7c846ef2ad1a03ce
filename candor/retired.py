"""Names of release 0.1.0 that Candor no longer uses, kept for programs that import them.

`candor_base/moves.py` points the old paths here. Nothing in Candor imports this module.
"""

from collections.abc import Callable, Sequence
from datetime import datetime
from typing import Any, Generic, TypeVar

from django.db.models import BigIntegerField, Model, QuerySet
from django.db.models.functions import Cast

from accounts.middleware import View
from candor_base.rate_limits import Allowance
from candor_base.text.prose import listed
from patients.models import Response, Sitting, Visit
from patients.tablet.answer_order import Origin
from patients.tablet.holding import hold_tap
from patients.tablet.numbering import Arrival
from patients.tablet.taps import Tap

M = TypeVar("M", bound=Model)
HOLDING = "~"
PAGES, REQUESTS = Allowance("pages", 1200, 60), Allowance("requests", 1200, 60)


class Lookup(Generic[M]):
    def __init__(self, queryset_for: Callable[[Any], QuerySet[M]]) -> None:
        self.queryset_for = queryset_for

    def __call__(self, value: str | int) -> list[M]:
        return list(self.queryset_for(value))


class Insert:
    def __init__(self, rows: Sequence[Model]) -> None:
        self._rows = rows

    def run(self) -> None:
        QuerySet[Model](type(self._rows[0])).bulk_create(self._rows)


def originals(copies: QuerySet[Visit]) -> QuerySet[Visit, Any]:
    return copies.values_list(Cast("timepoint", BigIntegerField()))


def delete_visits(keys: Sequence[int]) -> None:
    Response.objects.filter(visit__in=keys).delete()
    Visit.objects.filter(pk__in=keys).delete()


def hold(sitting: Sitting, response: Response, tap: Tap, *, at: datetime, because: str) -> None:
    hold_tap(sitting, response, Arrival(tap, at, Origin.decided(at)), because=because)


def save(instance: Model, *names: str) -> None:
    instance.save(update_fields=names)


def series(words: Sequence[str]) -> str:
    return listed(words)


def tablets_go_straight_in(get_response: View) -> View:
    return get_response
