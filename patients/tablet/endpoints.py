"""The views that receive answers, from the tablet's script or from the plain form.

The sitting's key in the body is the credential, and no cookie is, so CSRF has nothing to forge.
"""

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest, JsonResponse
from django.http.request import RawPostDataException
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST, require_safe

from candor_base.refusal import Refusal
from patients.models import Patient, Response, Sitting
from patients.tablet import devices, no_script
from patients.tablet.receiving import receive
from patients.tablet.taps import read_delivery


@login_not_required
@csrf_exempt
@require_POST
def taps(request: HttpRequest) -> HttpResponse:
    try:
        return JsonResponse(receive(read_delivery(request.body)))
    except Patient.DoesNotExist:
        return JsonResponse({"error": "There is no sitting with this key."}, status=404)
    except (ValueError, RawPostDataException, Refusal) as error:
        return JsonResponse({"error": str(error)}, status=400)


@login_not_required
@require_safe
def pulse(request: HttpRequest) -> HttpResponse:
    """Tell a device which sitting to show, if any, and when staff last changed it."""
    sitting = devices.sitting_of(request, devices.tablet_of(request))
    if sitting and sitting.changed_at:
        return JsonResponse({"sitting": sitting.pk, "changed_at": sitting.changed_at.timestamp()})
    return JsonResponse({"sitting": sitting and sitting.pk})


@login_not_required
@csrf_exempt
@require_POST
def plain_form(request: HttpRequest) -> HttpResponse:
    """Store a whole questionnaire from the form without scripts. `save` stays on its page."""
    given = request.POST
    sitting = get_object_or_404(Sitting, key=given.get("key", ""))
    part = next((p for p in sitting.parts() if str(p.pk) == given.get("response")), None)
    if part is None:
        return HttpResponseBadRequest("This form belongs to another sitting.")
    try:
        delivery = no_script.as_delivery(sitting, part, given)
    except ValueError:
        return HttpResponseBadRequest("This form is incomplete. Go back and reload it.")
    receive(delivery)
    if "save" in given:
        return HttpResponse(status=204)
    sitting.refresh_from_db()
    if sitting.ended_at:
        return redirect(_last_screen(sitting))
    has_gaps = "send" in given and delivery.taps[-1].kind != "submit"
    return redirect(reverse("answer", query={"check": part.pk} if has_gaps else None))


def _last_screen(sitting: Sitting) -> str:
    """Return the address of the screen that follows a sitting."""
    if sitting.at_home:
        return reverse("answer")
    query = {"language": sitting.language}
    if sitting.mode == Response.Mode.OWN_DEVICE:
        query["own"] = sitting.patient.site.code
    if any(part.is_unfinished for part in sitting.parts()):
        query["stopped"] = "yes"
    return reverse("thanks", query=query)
