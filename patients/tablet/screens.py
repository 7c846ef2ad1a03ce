"""The patient's screens. One address shows whatever this device should be showing now.

So Back, reload and history can only ever lead to the present patient, or to nobody.
"""

from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.views.decorators.http import require_POST, require_safe

from accounts import audit, sessions
from candor_base import tokens
from patients.models import Identity, Response, Sitting, Tablet
from patients.tablet import (
    code_limits,
    devices,
    home_screens,
    pairing,
    preferences,
    questions,
    sittings,
)
from patients.tablet.phrasebook import supported_language
from patients.tablet.phrases import LANGUAGES
from patients.tablet.rendering import browsers_language, choices_in, chosen_language, patients_page
from studies.models import Site


@login_not_required
@require_safe
def screen(request: HttpRequest) -> HttpResponse:
    tablet = devices.tablet_of(request)
    sitting = devices.sitting_of(request, tablet)
    if tablet or sitting:
        sessions.sign_out(request)
    if "locked" in request.GET:
        if sitting and request.GET["locked"] == str(sitting.pk):
            sittings.lock(sitting)
        return redirect("answer")
    if sitting is None:
        return _between_sittings(request, tablet)
    sittings.note_fetched(sitting)
    if sitting.confirmed_at is None or sitting.is_locked:
        return _identity_page(request, sitting)
    return _questions(request, sitting)


@login_not_required
@require_POST
def enter_code(request: HttpRequest) -> HttpResponse:
    """Accept a patient's code or a tablet's pairing code. Both are typed in the same box."""
    code, tablet = request.POST.get("code", ""), devices.tablet_of(request)
    if not code_limits.is_allowed(request, tablet):
        response = _waiting(request, tablet, code=code, too_many=True)
        response.status_code = 429
        return response
    if token := sittings.claim(code=code, tablet=tablet, choices=choices_in(request)):
        return devices.hand_over(request, devices.SITTING_COOKIE, token)
    if token := pairing.pair(code=code):
        return devices.hand_over(request, devices.TABLET_COOKIE, token)
    code_limits.note_wrong(request, tablet)
    return _waiting(request, tablet, code=code, refused=True)


@login_not_required
@require_POST
def confirm(request: HttpRequest) -> HttpResponse:
    sitting = devices.sitting_of(request, devices.tablet_of(request))
    if sitting is None or request.POST.get("sitting") != str(sitting.pk):
        return redirect("answer")
    offered = preferences.languages(sitting, sitting.parts())
    language = chosen_language(request, offered) or sitting.language
    if "not-me" in request.POST:
        sittings.end(sitting=sitting, why=Sitting.Ending.NOT_ME.value, by=audit.PATIENT)
        if not sitting.at_home:
            return patients_page(request, "thanks", offered, language, not_me=True)
    elif "uncover" in request.POST:
        sittings.uncover(sitting, choices_in(request))
    else:
        year = request.POST.get("year", "").strip()[:10]
        given, size = int(year) if year.isdecimal() else None, choices_in(request).text_size
        sittings.confirm(sitting=sitting, language=language, year=given, text_size=size)
    return redirect("answer")


@login_not_required
@require_safe
def thanks(request: HttpRequest) -> HttpResponse:
    language = supported_language(request.GET.get("language", "")) or "en"
    site = Site.objects.filter(code=request.GET.get("own", "")).first()
    context = {"own_device": bool(site), "site": site, "stopped": "stopped" in request.GET}
    return patients_page(request, "thanks", [language], language, None, **context)


def _between_sittings(request: HttpRequest, tablet: Tablet | None) -> HttpResponse:
    """Show the waiting screen, or to a patient at home the status of their questions."""
    last = None if tablet or "code" in request.GET else devices.last_sitting_of(request)
    if last and last.at_home and not last.patient.sittings.live().exclude(code_hash="").exists():
        return home_screens.page_after(request, last, home_screens.status_after(last))
    return _waiting(request, tablet, code=request.GET.get("code", ""))


def _waiting(request: HttpRequest, tablet: Tablet | None, **context: Any) -> HttpResponse:
    offered = list(LANGUAGES)
    chosen = chosen_language(request, offered)
    context |= {
        "tablet": tablet,
        "chosen_language": chosen,
        "is_typing": "code" in request.GET or request.method == "POST",
    }
    language = chosen or browsers_language(request)
    response = patients_page(request, "waiting", offered, language, **context)
    if tablet:  # browsers cap a cookie's life, so a tablet in use keeps renewing its own
        token = request.COOKIES[devices.TABLET_COOKIE]
        devices.keep(request, response, devices.TABLET_COOKIE, token)
    return response


def _identity_page(request: HttpRequest, sitting: Sitting) -> HttpResponse:
    """Ask the patient to confirm who they are. An idle device shows no name until touched."""
    offered = preferences.languages(sitting, sitting.parts())
    name = "resume" if sittings.year_to_ask(sitting) else "confirm"
    language = chosen_language(request, offered) or sitting.language
    return patients_page(request, name, offered, language, **_sitting_context(sitting))


def _questions(request: HttpRequest, sitting: Sitting) -> HttpResponse:
    responses = sitting.parts()
    parts = questions.unfinished(responses, sitting.patient.study.protocol)
    if not parts:
        sittings.end(sitting=sitting, why="nothing was left to answer", by=audit.SYSTEM)
        return redirect("answer")
    return patients_page(
        request,
        "questions",
        preferences.languages(sitting, responses),
        sitting.language,
        worded=[part.response for part in parts],
        parts=parts,
        total=len(responses),
        site=sitting.patient.site,
        link_works_until=sitting.link and sitting.link.visit.closes,
        page_id=tokens.long_token()[:16],
        shown_at=timezone.now().timestamp(),
        checking=request.GET.get("check") == str(parts[0].response.pk),
        **_sitting_context(sitting),
    )


def _sitting_context(sitting: Sitting) -> dict[str, Any]:
    return {
        "sitting": sitting,
        "identity": Identity.objects.filter(patient=sitting.patient_id).first(),
        "is_covered": sitting.idle_seconds >= settings.TABLET_HIDE_AFTER or sitting.is_locked,
        "text_size": sitting.text_size,
        "own_device": sitting.mode == Response.Mode.OWN_DEVICE,
        "at_home": sitting.at_home,
    }
