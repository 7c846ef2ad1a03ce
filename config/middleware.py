from django.contrib.auth.models import AnonymousUser
from django.http import HttpRequest, HttpResponseBase, QueryDict
from django.urls import reverse
from django.utils.cache import add_never_cache_headers
from django.utils.deprecation import MiddlewareMixin

from accounts.middleware import View
from config.failures import nowhere, unreadable
from patients.tablet import inline_script

POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'"
)


def private_pages(get_response: View) -> View:
    """Devices change hands, so no page may be cached. None loads anything from another host."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        add_never_cache_headers(response)
        is_framed = response.get("X-Frame-Options") == "SAMEORIGIN"  # the editor's preview
        policy = POLICY.replace("ancestors 'none'", "ancestors 'self'") if is_framed else POLICY
        if script := response.headers.get(inline_script.HEADER):
            policy += f"; script-src 'self' {script}"
            del response[inline_script.HEADER]
        response.headers.setdefault("Content-Security-Policy", policy)
        return response

    return middleware


def no_nul_in_addresses(get_response: View) -> View:
    """Refuse a NUL character in an address or cookie. PostgreSQL cannot store or look one up."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        if "\0" in request.path:
            return nowhere(request)
        if _holds_nul(request.GET) or "\0" in "".join(request.COOKIES.values()):
            return unreadable(request)
        return get_response(request)

    return middleware


def anonymous_tablets(get_response: View) -> View:
    """Treat taps and pulses as anonymous, so that they neither prolong nor end a staff session."""
    paths = {reverse("taps"), reverse("pulse")}

    def middleware(request: HttpRequest) -> HttpResponseBase:
        if request.path in paths:
            request.user = AnonymousUser()
        return get_response(request)

    return middleware


class NoNulInForms(MiddlewareMixin):
    """Refuse a NUL in a form. It follows the sign-in check, so it reads no stranger's upload."""

    def process_view(self, request: HttpRequest, *_: object) -> HttpResponseBase | None:
        return unreadable(request) if _holds_nul(request.POST) else None


def _holds_nul(form: QueryDict) -> bool:
    return any("\0" in text for name, values in form.lists() for text in (name, *values))
