"""Comparing dates with today, which is not the same day at every site."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import timedelta

from django.db.models import Case, Q, Value, When
from django.utils import timezone

from studies.models import Site


def at_sites(sites: Iterable[Site], lookup: str, after: timedelta = timedelta()) -> Q:
    """Return a filter that compares a date with today (plus `after`) at each patient's site."""
    now, sites_on = timezone.now(), defaultdict(list)
    for site in sites:
        sites_on[site.day(now) + after].append(site.pk)
    if not sites_on:
        return Q(pk__in=[])
    own = Case(*(When(patient__site__in=pks, then=Value(day)) for day, pks in sites_on.items()))
    # This adds nothing to the meaning, but an index on the date can serve it.
    widest = max(sites_on) if lookup.endswith(("__lt", "__lte")) else min(sites_on)
    return Q(**{lookup: widest}) & Q(**{lookup: own})
