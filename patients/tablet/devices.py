"""Recognise a browser by its cookies, as a paired tablet or as the holder of one sitting."""

from datetime import timedelta

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone

from accounts import sessions
from candor_base import tokens
from candor_base.write_queue import in_turn
from patients.models import Sitting, Tablet
from patients.tablet.pairing import paired

TABLET_COOKIE = f"{settings.COOKIE_PREFIX}_tablet"
SITTING_COOKIE = f"{settings.COOKIE_PREFIX}_sitting"
LIFETIMES = {TABLET_COOKIE: timedelta(days=400), SITTING_COOKIE: timedelta(days=90)}
"""A sitting's cookie outlives it, so that a patient at home can be shown its status."""
HEARD_EVERY = timedelta(seconds=20)


def tablet_of(request: HttpRequest) -> Tablet | None:
    token = request.COOKIES.get(TABLET_COOKIE)
    tablet = paired().filter(token_hash=tokens.digest(token)).first() if token else None
    if tablet:
        note_heard(tablet)
    return tablet


def note_heard(tablet: Tablet) -> None:
    """Record that the tablet has made a request, at most every `HEARD_EVERY`."""
    now = timezone.now()
    if tablet.seen_at is None or now - tablet.seen_at > HEARD_EVERY:
        tablet.seen_at = now
        with in_turn():
            tablet.save(update_fields=["seen_at"])


def sitting_of(request: HttpRequest, tablet: Tablet | None) -> Sitting | None:
    if tablet:
        found = Sitting.objects.filter(tablet=tablet, ended_at=None).first()
    else:
        found = last_sitting_of(request)
    return found if found and found.is_live else None


def last_sitting_of(request: HttpRequest) -> Sitting | None:
    """Return the sitting that this browser's own cookie names, which may be over."""
    token = request.COOKIES.get(SITTING_COOKIE)
    return Sitting.objects.filter(token_hash=tokens.digest(token)).first() if token else None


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
