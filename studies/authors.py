"""Who may change questionnaires. Anyone on the staff may read them."""

from collections.abc import Callable
from functools import wraps

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse

from accounts.models import User
from accounts.sessions import staff
from studies.models import Role

AUTHORS = (Role.ADMINISTRATOR, Role.INVESTIGATOR)


def is_author(user: User) -> bool:
    """Return whether the user may edit questionnaires. A role in any study is enough."""
    return user.is_administrator or user.memberships.filter(role__in=AUTHORS).exists()


def author(request: HttpRequest) -> User:
    if not is_author(user := staff(request)):
        raise PermissionDenied
    return user


def for_authors(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Restrict a page of the questionnaire editor to those who may change questionnaires."""

    @wraps(view)
    def restricted(request: HttpRequest, **route: object) -> HttpResponse:
        author(request)
        return view(request, **route)

    return restricted
