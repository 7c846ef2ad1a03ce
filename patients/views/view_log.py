"""Recording in the audit trail who was shown a patient's record."""

from datetime import timedelta

from django.http import HttpRequest, HttpResponseBase, HttpResponseRedirect
from django.utils import timezone

from accounts import audit
from accounts.middleware import View, is_refresh
from accounts.models import AuditEntry, User
from accounts.sessions import staff
from patients.models import Patient

ACTION = "patient viewed"
COVERS_REFRESHES_FOR = timedelta(minutes=5)
# A key of `request.META`, which the API's request shares with Django's own.
LOOKED_UP = "candor.patients_looked_up"


def mark_as_viewed(request: HttpRequest, patient: Patient) -> None:
    """Have `record_views` add an entry for this patient when the reply is ready."""
    request.META.setdefault(LOOKED_UP, {})[patient] = staff(request)


def record_views(get_response: View) -> View:
    """Add an entry for each patient that a request looked up, whatever its method or headers.

    A redirect shows nothing, so a write that ends in one has only its own entry.
    """

    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        if not isinstance(response, HttpResponseRedirect):
            for patient, user in request.META.get(LOOKED_UP, {}).items():
                if not _is_recorded_already(request, patient, user):
                    audit.note(user, ACTION, patient, page=request.path)
        return response

    return middleware


def _is_recorded_already(request: HttpRequest, patient: Patient, user: User) -> bool:
    """Return whether this is a page refreshing itself, whose view was recorded recently."""
    has_api_token = getattr(request, "auth", None) is not None
    if has_api_token or not is_refresh(request):
        return False
    since = timezone.now() - COVERS_REFRESHES_FOR
    recent = AuditEntry.objects.filter(patient_id=patient.pk, user=user, at__gt=since)
    return recent.filter(action=ACTION, details__page=request.path).exists()
