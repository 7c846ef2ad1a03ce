"""The API's errors. Each has a code for programs, a message, and faults with their places."""

import logging
from collections.abc import Iterable, Iterator
from typing import Any

from django.core.exceptions import PermissionDenied, RequestDataTooBig
from django.db import DataError
from django.http import Http404
from rest_framework import exceptions, serializers
from rest_framework.response import Response

from candor_base.outages import outage
from candor_base.refusal import Fault, Refusal

CODES = {
    400: "invalid",
    401: "not_authenticated",
    403: "forbidden",
    404: "not_found",
    405: "method_not_allowed",
    406: "not_acceptable",
    409: "conflict",
    413: "too_large",
    415: "unsupported_media_type",
    429: "too_many_requests",
    500: "server_error",
    503: "unavailable",
}
NOT_FOUND = "There is nothing here, or nothing that your roles let you see."

log = logging.getLogger(__name__)


class FaultSerializer(serializers.Serializer[Any]):
    place = serializers.CharField(allow_blank=True, help_text="Such as `answers.q3`.")
    message = serializers.CharField()


class ErrorSerializer(serializers.Serializer[Any]):
    code = serializers.ChoiceField(list(CODES.values()))
    message = serializers.CharField()
    faults = FaultSerializer(many=True)


def error(status: int, message: str, faults: Iterable[Fault] = ()) -> Response:
    body = ErrorSerializer({"code": CODES[status], "message": message, "faults": faults}).data
    return Response(body, status)


def handle(problem: Exception, context: dict[str, Any]) -> Response:
    match problem:
        case Refusal():  # one with no faults is a conflict with the record's state
            status = 400 if problem.faults else 409
            return error(status, problem.summary.rstrip(":"), problem.faults)
        case exceptions.ValidationError():
            return error(400, "The request has faults.", list(_faults(problem.detail)))
        case exceptions.NotAuthenticated():
            reply = error(401, "Send your token in the header `Authorization: Bearer TOKEN`.")
        case exceptions.APIException():
            reply = error(problem.status_code, str(problem.detail))
        case Http404():
            return error(404, NOT_FOUND)
        case PermissionDenied():
            return error(403, "Your roles in this study do not allow this.")
        case RequestDataTooBig():
            return error(413, "The request is too large.")
        case RecursionError():
            return error(400, "The request is nested too deeply.")
        case _:
            log.exception("An API request failed", exc_info=problem)
            if isinstance(problem, DataError):
                return error(400, "The request holds a value that cannot be stored.")
            status = 503 if outage(problem) else 500
            return error(status, "The request failed. It is safe to send again.")
    if reply.status_code == 401:
        reply["WWW-Authenticate"] = "Bearer"
    if wait := getattr(problem, "wait", None):
        reply["Retry-After"] = str(int(wait))
    return reply


def _faults(detail: Any, place: str = "") -> Iterator[Fault]:
    if isinstance(detail, dict):
        for key, within in detail.items():
            step = "" if key in ("non_field_errors", "__all__") else str(key)
            yield from _faults(within, ".".join(filter(None, [place, step])))
    elif isinstance(detail, list):
        for each in detail:
            yield from _faults(each, place)
    else:
        yield Fault(place, str(detail))
