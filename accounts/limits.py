"""Limit the size of uploads, and the number of requests that a member of staff may make."""

from math import ceil

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from rest_framework.throttling import UserRateThrottle

from accounts.middleware import View
from accounts.models import User

MOST_UPLOADED = 110_000_000
"""The largest file that any page takes, with room for its form."""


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
