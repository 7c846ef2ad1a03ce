from django.contrib.auth.models import AnonymousUser
from django.http import HttpRequest, HttpResponseBase, QueryDict
from django.urls import reverse
from django.utils.deprecation import MiddlewareMixin
from django.views.decorators.cache import never_cache

from accounts.middleware import View
from config.failures import nowhere, unreadable


def private_pages(get_response: View) -> View:
    """Forbid caching of every page, because devices change hands."""
    return never_cache(get_response)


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
