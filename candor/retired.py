"""Names of release 0.1.0 that Candor no longer uses, kept for programs that import them.

`candor_base/moves.py` points the old paths here. Nothing in Candor imports this module.
"""

from collections.abc import Callable, Sequence
from typing import Any, Generic, TypeVar

from django.db.models import Model, QuerySet

from accounts.middleware import View
from candor_base.text.prose import listed

M = TypeVar("M", bound=Model)


class Lookup(Generic[M]):
    def __init__(self, queryset_for: Callable[[Any], QuerySet[M]]) -> None:
        self.queryset_for = queryset_for

    def __call__(self, value: str | int) -> list[M]:
        return list(self.queryset_for(value))


def save(instance: Model, *names: str) -> None:
    instance.save(update_fields=names)


def series(words: Sequence[str]) -> str:
    return listed(words)


def tablets_go_straight_in(get_response: View) -> View:
    return get_response
