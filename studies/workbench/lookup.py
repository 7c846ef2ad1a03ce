"""Finding versions and drafts, and who may change them. Anyone on the staff may look."""

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest

from accounts.models import User
from accounts.sessions import staff
from questionnaires import versions
from questionnaires.models import InstrumentVersion
from studies.models import Role

AUTHORS = (Role.ADMINISTRATOR, Role.INVESTIGATOR)


def is_author(user: User) -> bool:
    """Publishing changes no study, so the role may be in any."""
    return user.is_administrator or user.memberships.filter(role__in=AUTHORS).exists()


def author(request: HttpRequest) -> User:
    if not is_author(user := staff(request)):
        raise PermissionDenied
    return user


def version_or_404(code: str, number: int | str | None = None) -> InstrumentVersion:
    """With no number, the newest."""
    history = versions.history(code)
    for version in reversed(history):
        if number is None or str(version.number) == str(number):
            return version
    raise Http404
