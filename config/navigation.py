"""The links at the top of every staff page."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest

from accounts.models import User
from patients.models import Alert
from studies.access import Ability, abilities

# The first part of an address, and the section that it belongs to if that has another name.
WITHIN = {
    "new-study": "studies",
    "patients": "studies",
    "visits": "studies",
    "responses": "studies",
    "drafts": "instruments",
}


def sections(user: User) -> list[tuple[str, str]]:
    """List the route and label of each section that this user can use. The first is home."""
    able = abilities(user)
    alerts = Ability.HANDLE_ALERTS in able and Alert.objects.open().for_clinician(user).count()
    offered = [
        ("today", "Today", Ability.RUN_VISITS in able),
        ("calendar", "Calendar", Ability.RUN_VISITS in able),
        ("alerts", f"Alerts ({alerts})" if alerts else "Alerts", Ability.HANDLE_ALERTS in able),
        ("studies", "Studies", True),
        ("instruments", "Questionnaires", True),
        ("tablets", "Tablets", Ability.RUN_VISITS in able),
        ("outbox", "Outbox", Ability.RUN_VISITS in able),
        ("staff", "Staff", user.is_administrator),
        ("status", "Status", user.is_administrator),
    ]
    return [(route, label) for route, label, shown in offered if shown]


def context(request: HttpRequest) -> dict[str, Any]:
    user = getattr(request, "user", None)
    first = request.path.lstrip("/").partition("/")[0]
    return {
        "current_section": WITHIN.get(first, first),
        "demo": settings.DEMO,
        "idle_after": settings.STAFF_IDLE_AFTER,
        "sections": lambda: sections(user) if isinstance(user, User) else [],
    }
