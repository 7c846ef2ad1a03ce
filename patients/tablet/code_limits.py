"""Limit wrong codes, without letting one person's mistakes lock anybody else out.

Each paired tablet and each other browser has its own allowance. A program can pose as many
browsers, so their address also has one, too large for a person to use up by typing.
"""

from django.conf import settings
from django.http import HttpRequest

from candor_base.rate_limits import Allowance
from patients.models import Tablet

OF_DEVICE = Allowance("wrong-codes", most=10, seconds=600)
OF_ADDRESS = Allowance("wrong-codes-from", most=500, seconds=600)


def is_allowed(request: HttpRequest, tablet: Tablet | None) -> bool:
    return all(allowance.is_left(who) for allowance, who in _allowances(request, tablet))


def note_wrong(request: HttpRequest, tablet: Tablet | None) -> None:
    for allowance, who in _allowances(request, tablet):
        allowance.take(who)


def _allowances(request: HttpRequest, tablet: Tablet | None) -> list[tuple[Allowance, object]]:
    if tablet:
        return [(OF_DEVICE, f"tablet {tablet.pk}")]
    browser = f"browser {request.COOKIES.get(settings.CSRF_COOKIE_NAME)}"
    return [(OF_DEVICE, browser), (OF_ADDRESS, request.META.get("REMOTE_ADDR"))]
