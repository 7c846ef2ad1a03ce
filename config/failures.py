"""The error pages. None of them needs the database."""

import sys

from django.db import DataError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

from candor_base.outages import outage
from exchange.api.errors import CODES, NOT_FOUND

RETRY_SECONDS = 10


def server_error(request: HttpRequest) -> HttpResponse:
    error = sys.exception()
    if isinstance(error, DataError):  # a value that PostgreSQL cannot hold
        return unreadable(request)
    if (words := outage(error)) is None:
        return _reply(request, 500, "The request failed. It is safe to send again.")
    reply = _reply(request, 503, words)
    reply["Retry-After"] = RETRY_SECONDS
    if request.method == "GET":  # so that a tablet left on this page comes back by itself
        reply["Refresh"] = RETRY_SECONDS
    return reply


def unreadable(request: HttpRequest) -> HttpResponse:
    return _reply(request, 400, "The request holds a value that cannot be stored.")


def nowhere(request: HttpRequest) -> HttpResponse:
    return _reply(request, 404, NOT_FOUND)


def _reply(request: HttpRequest, status: int, message: str) -> HttpResponse:
    if request.path.startswith("/api/v1/") or request.content_type == "application/json":
        return JsonResponse(
            {"code": CODES[status], "message": message, "faults": []}, status=status
        )
    context = {"message": message, "is_reading": request.method == "GET"}
    return HttpResponse(render_to_string(f"{status}.html", context), status=status)
