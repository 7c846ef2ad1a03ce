"""What a browser's cookies make it: a paired tablet, the holder of one sitting, or neither."""

from datetime import timedelta

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone

from accounts import prepared, sessions, tokens
from accounts.turns import in_turn
from patients.models import Sitting, Tablet
from patients.tablet.pairing import paired

TABLET_COOKIE = f"{settings.COOKIE_PREFIX}_tablet"
SITTING_COOKIE = f"{settings.COOKIE_PREFIX}_sitting"
LIFETIMES = {TABLET_COOKIE: timedelta(days=400), SITTING_COOKIE: timedelta(days=1)}

_tablet = prepared.Lookup(lambda digest: paired().filter(token_hash=digest).order_by())
_sitting_on = prepared.Lookup(lambda pk: Sitting.objects.filter(tablet=pk, ended_at=None))
_sitting_with = prepared.Lookup(lambda digest: Sitting.objects.filter(token_hash=digest))


def tablet_of(request: HttpRequest) -> Tablet | None:
    token = request.COOKIES.get(TABLET_COOKIE)
    tablet = next(iter(_tablet(tokens.digest(token))), None) if token else None
    now = timezone.now()
    if tablet and (tablet.seen_at is None or now - tablet.seen_at > timedelta(minutes=1)):
        tablet.seen_at = now
        with in_turn():
            prepared.save(tablet, "seen_at")
    return tablet


def sitting_of(request: HttpRequest, tablet: Tablet | None) -> Sitting | None:
    """The one sitting that this device may show."""
    if tablet:
        found = _sitting_on(tablet.pk)
    else:
        token = request.COOKIES.get(SITTING_COOKIE)
        found = _sitting_with(tokens.digest(token)) if token else []
    return next((sitting for sitting in found if sitting.is_live), None)


def hand_over(request: HttpRequest, cookie: str, token: str) -> HttpResponse:
    """Make this browser a patient's: sign staff out, give it its token, and go to its screen."""
    sessions.sign_out(request)
    response = redirect("answer")
    keep(request, response, cookie, token)
    return response


def keep(request: HttpRequest, response: HttpResponse, cookie: str, token: str) -> None:
    response.set_cookie(
        cookie, token, LIFETIMES[cookie], secure=request.is_secure(), httponly=True, samesite="Lax"
    )
