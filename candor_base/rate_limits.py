"""Limit how often a password or a code may be tried.

The counts are in the web process's memory, so that a stranger's tries cost no write. DRF's
throttles, which limit ordinary requests, do not fit here: they cannot count wrong tries only, and
they miss some tries that arrive at the same moment.
"""

import time
from dataclasses import dataclass

from django.core.cache import cache

from candor_base.tokens import digest


@dataclass(frozen=True)
class Allowance:
    what: str
    most: int
    seconds: int

    def is_left(self, who: object) -> bool:
        return int(cache.get(self._key(who), 0)) < self.most

    def take(self, who: object) -> bool:
        """Count one try, and say whether it was within the allowance."""
        key = self._key(who)
        cache.add(key, 0, 2 * self.seconds)
        try:
            return cache.incr(key) <= self.most
        except ValueError:  # a full cache dropped it in between
            return True

    def _key(self, who: object) -> str:
        return f"{self.what}:{int(time.time() // self.seconds)}:{digest(str(who))}"
