"""Where answers come in, from the tablet's script or from the plain form.

The sitting's key in the body is the credential, and no cookie is, so CSRF has nothing to forge.
"""

import unicodedata

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest, JsonResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST, require_safe

from accounts.tokens import digest
from patients.models import Patient, Response, Sitting
from patients.tablet import devices, questions
from patients.tablet.receiving import receive
from patients.tablet.taps import Delivery, Tap
from questionnaires.kinds import AnswerKind, Code
from spreadsheets.faults import Refusal


@login_not_required
@csrf_exempt
@require_POST
def taps(request: HttpRequest) -> HttpResponse:
    try:
        return JsonResponse(receive(Delivery.model_validate_json(request.body)))
    except Patient.DoesNotExist:
        return JsonResponse({"error": "There is no sitting with this key."}, status=404)
    except (ValueError, Refusal) as error:
        return JsonResponse({"error": str(error)}, status=400)


@login_not_required
@require_safe
def pulse(request: HttpRequest) -> HttpResponse:
    """Which sitting this device should be showing, if any."""
    sitting = devices.sitting_of(request, devices.tablet_of(request))
    return JsonResponse({"sitting": sitting and sitting.pk})


@login_not_required
@csrf_exempt
@require_POST
def plain_form(request: HttpRequest) -> HttpResponse:
    """A whole questionnaire from a browser without JavaScript, taken in as the same taps."""
    given = request.POST
    sitting = get_object_or_404(Sitting, key=given.get("key", ""))
    part = next((p for p in sitting.parts() if str(p.pk) == given.get("response")), None)
    if part is None:
        return HttpResponseBadRequest("This form belongs to another sitting.")
    try:
        delivery = _as_delivery(sitting, part, given)
    except ValueError:
        return HttpResponseBadRequest("This form is incomplete. Go back and reload it.")
    receive(delivery)
    sitting.refresh_from_db()
    if sitting.ended_at:
        is_own = sitting.mode == Response.Mode.OWN_DEVICE
        own = {"own": sitting.patient.site.code} if is_own else {}
        return redirect(reverse("thanks", query={"language": sitting.language, **own}))
    has_gaps = "send" in given and delivery.taps[-1].kind != "submit"
    return redirect(reverse("answer", query={"check": part.pk} if has_gaps else None))


def _as_delivery(sitting: Sitting, part: Response, given: QueryDict) -> Delivery:
    now = timezone.now().timestamp()
    answers = {
        code: typed(part.instrument.kind(code), given.get(f"item-{code}", ""))
        for code in part.instrument.item
    }
    made: list[dict[str, object]] = [
        {"kind": "answer", "item": code, "value": value}
        for code, value in answers.items()
        if value != part.answers.get(code)
    ]
    part.answers = answers
    if "language" in given:
        made.append({"kind": "language", "language": given["language"]})
    elif "leave" in given:
        made.append({"kind": "leave"})
    else:
        made.append({"kind": "submit" if _may_submit(sitting, part, given) else "active"})
    made[0]["seconds"] = max(0, now - float(given.get("shown_at", "")))
    return Delivery(
        key=sitting.key,
        # Named by its content, so that the same form sent twice is taken once.
        page=digest(given.urlencode())[:16],
        sent_at=now,
        taps=[
            Tap.model_validate({"number": number, "at": now, "response": part.pk, **fields})
            for number, fields in enumerate(made, 1)
        ],
    )


def _may_submit(sitting: Sitting, part: Response, given: QueryDict) -> bool:
    laid_out = questions.unfinished([part], sitting.patient.study.protocol)
    gaps_agreed = given.get("send") == "with-gaps"
    return all(not each.gaps or (gaps_agreed and each.may_be_sent) for each in laid_out)


def typed(kind: AnswerKind, text: str) -> Code | None:
    """The answer's code. What is no answer becomes a gap, which the patient is then shown."""
    if kind.span:
        text = unicodedata.normalize("NFKC", text).replace(",", ".")
    try:
        return kind.accept(text.replace("\r\n", "\n"))
    except ValueError:
        return None
