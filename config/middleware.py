from django.http import HttpRequest, HttpResponse, HttpResponseBase, QueryDict
from django.urls import resolve, reverse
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
    """PostgreSQL can neither store nor look up a NUL, and no person can type one."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        if "\0" in request.path:
            return nowhere(request)
        if _holds_nul(request.GET) or "\0" in "".join(request.COOKIES.values()):
            return unreadable(request)
        return get_response(request)

    return middleware


def tablets_go_straight_in(get_response: View) -> View:
    """Each tablet taps and asks every two seconds, and has no staff session, form or page.

    So those two views skip the middleware below this one, which would take longer than they do.
    """
    views = {path: resolve(path).func for path in map(reverse, ("taps", "pulse"))}

    def middleware(request: HttpRequest) -> HttpResponseBase:
        if (view := views.get(request.path)) is None:
            return get_response(request)
        request.get_host()  # refuses one that is not in CANDOR_HOSTS
        response: HttpResponse = view(request)
        response["Content-Length"] = len(response.content)
        return response

    return middleware


class NoNulInForms(MiddlewareMixin):
    """It comes after the check of sign-in, so that it reads no stranger's upload."""

    def process_view(self, request: HttpRequest, *_: object) -> HttpResponseBase | None:
        return unreadable(request) if _holds_nul(request.POST) else None


def _holds_nul(form: QueryDict) -> bool:
    return any("\0" in text for name, values in form.lists() for text in (name, *values))
