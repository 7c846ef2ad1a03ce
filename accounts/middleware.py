"""Middleware for staff: the idle timeout, two-factor authentication, and limits on requests."""

import time
from collections.abc import Callable
from math import ceil
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext
from rest_framework.throttling import UserRateThrottle

from accounts import second_factor, sessions
from accounts.models import User

View = Callable[[HttpRequest], HttpResponseBase]
MOST_UPLOADED = 110_000_000
"""The largest file that any page takes, with room for its form."""


def is_refresh(request: HttpRequest) -> bool:
    """Return whether the request claims to be a page refreshing itself. Anyone can claim so."""
    return request.method == "GET" and "HX-Request" in request.headers


def idle_sign_out(get_response: View) -> View:
    """Sign idle users out. A page that refreshes itself does not count as activity."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        if isinstance(request.user, User):
            limit, now = settings.STAFF_IDLE_AFTER, time.time()
            idle = now - request.session.setdefault(sessions.ACTIVE_AT, now)
            if idle > limit:
                sessions.sign_out(request, "idle")
            elif idle > limit / 30 and not is_refresh(request):  # not each time, as it is a write
                request.session[sessions.ACTIVE_AT] = now
        return get_response(request)

    return middleware


class SecondFactorRequired(MiddlewareMixin):
    """Where a second factor is required, sends users without one to set it up."""

    def process_view(self, request: HttpRequest, view: Any, *_: Any) -> HttpResponseBase | None:
        route = request.resolver_match and request.resolver_match.url_name
        allowed = ("account", "set-up-second-factor", "presence")
        is_exempt = not getattr(view, "login_required", True) or route in allowed
        if is_exempt or not second_factor.is_required():
            return None
        if second_factor.is_set_up(sessions.staff(request)):
            return None
        why = gettext("Set up two-factor authentication to continue. Every account here needs it.")
        messages.warning(request, why)
        return redirect("set-up-second-factor")


class PageThrottle(UserRateThrottle):
    scope = "pages"


def within_limits(get_response: View) -> View:
    """Refuse a request that is past a limit. Django alone would write any upload to disk."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        is_staff = isinstance(request.user, User)
        most = MOST_UPLOADED if is_staff else settings.DATA_UPLOAD_MAX_MEMORY_SIZE or 0
        length = request.META.get("CONTENT_LENGTH") or ""
        is_upload = request.content_type == "multipart/form-data" and length.isdecimal()
        if is_upload and float(length) > most:
            return render(request, "413.html", status=413)
        throttle = PageThrottle()
        if is_staff and not throttle.allow_request(request, None):  # type: ignore[arg-type]
            response = render(request, "429.html", status=429)
            response["Retry-After"] = ceil(throttle.wait() or 1)
            return response
        return get_response(request)

    return middleware
