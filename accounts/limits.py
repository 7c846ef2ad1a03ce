"""How much a request may hold, and how many a member of staff may make."""

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render

from accounts.middleware import View
from accounts.models import User
from candor_base.rate_limits import Allowance

MOST_UPLOADED = 110_000_000
"""The largest file that any page takes, with room for its form."""
PAGES = Allowance("pages", most=1200, seconds=60)


def within_limits(get_response: View) -> View:
    """Django bounds a form's fields but not its files, which it would write to disk for anyone."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        is_staff = isinstance(request.user, User)
        most = MOST_UPLOADED if is_staff else settings.DATA_UPLOAD_MAX_MEMORY_SIZE or 0
        length = request.META.get("CONTENT_LENGTH") or ""
        is_upload = request.content_type == "multipart/form-data" and length.isdecimal()
        if is_upload and float(length) > most:
            return render(request, "413.html", status=413)
        if is_staff and not PAGES.take(request.user.pk):
            response = render(request, "429.html", status=429)
            response["Retry-After"] = PAGES.seconds
            return response
        return get_response(request)

    return middleware
