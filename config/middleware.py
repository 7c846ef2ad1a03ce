from collections.abc import Callable

from django.http import HttpRequest, HttpResponseBase
from django.utils.cache import add_never_cache_headers

View = Callable[[HttpRequest], HttpResponseBase]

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
        response.headers.setdefault("Content-Security-Policy", policy)
        return response

    return middleware
