"""The patient's screens. One address shows whatever this device should be showing now.

So Back, reload and history can only ever lead to the present patient, or to nobody.
"""

from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation.trans_real import parse_accept_lang_header
from django.views.decorators.http import require_POST, require_safe

from accounts import audit, sessions, tokens
from patients.models import Identity, Response, Sitting, Tablet
from patients.tablet import devices, guessing, pairing, questions, sittings
from patients.tablet.phrasebook import phrasebook, spoken_as
from patients.tablet.phrases import LANGUAGES
from studies.models import Site


@login_not_required
@require_safe
def screen(request: HttpRequest) -> HttpResponse:
    tablet = devices.tablet_of(request)
    sitting = devices.sitting_of(request, tablet)
    if tablet or sitting:
        sessions.sign_out(request)
    if sitting is None:
        return _waiting(request, tablet, code=request.GET.get("code", ""))
    if sitting.confirmed_at is None or sitting.is_locked:
        return _who_is_there(request, sitting)
    return _questions(request, sitting)


@login_not_required
@require_POST
def enter_code(request: HttpRequest) -> HttpResponse:
    """One box takes a patient's code and a pairing code alike."""
    code, tablet = request.POST.get("code", ""), devices.tablet_of(request)
    if not guessing.is_allowed(request, tablet):
        response = _waiting(request, tablet, code=code, too_many=True)
        response.status_code = 429
        return response
    if token := sittings.claim(code=code, tablet=tablet):
        return devices.hand_over(request, devices.SITTING_COOKIE, token)
    if token := pairing.pair(code=code):
        return devices.hand_over(request, devices.TABLET_COOKIE, token)
    guessing.note_wrong(request, tablet)
    return _waiting(request, tablet, code=code, refused=True)


@login_not_required
@require_POST
def confirm(request: HttpRequest) -> HttpResponse:
    sitting = devices.sitting_of(request, devices.tablet_of(request))
    if sitting is None or request.POST.get("sitting") != str(sitting.pk):
        return redirect("answer")
    offered = sittings.languages(sitting, sitting.parts())
    language = _chosen(request, offered) or sitting.language
    if "not-me" in request.POST:
        sittings.end(sitting=sitting, why="someone else had the device", by=audit.PATIENT)
        return patients_page(request, "thanks", offered, language)
    year = request.POST.get("year", "").strip()[:10]
    given = int(year) if year.isdecimal() else None
    sittings.confirm(sitting=sitting, language=language, year=given)
    return redirect("answer")


@login_not_required
@require_safe
def thanks(request: HttpRequest) -> HttpResponse:
    """Where a browser without JavaScript ends up."""
    language = spoken_as(request.GET.get("language", "")) or "en"
    site = Site.objects.filter(code=request.GET.get("own", "")).first()
    return patients_page(request, "thanks", [language], language, own_device=bool(site), site=site)


def _waiting(request: HttpRequest, tablet: Tablet | None, **context: Any) -> HttpResponse:
    offered = list(LANGUAGES)
    language = _chosen(request, offered) or browsers_language(request)
    response = patients_page(request, "waiting", offered, language, tablet=tablet, **context)
    if tablet:  # browsers cap a cookie's life, so a tablet in use keeps renewing its own
        token = request.COOKIES[devices.TABLET_COOKIE]
        devices.keep(request, response, devices.TABLET_COOKIE, token)
    return response


def _who_is_there(request: HttpRequest, sitting: Sitting) -> HttpResponse:
    offered = sittings.languages(sitting, sitting.parts())
    return patients_page(
        request,
        "resume" if sittings.year_to_ask(sitting) else "confirm",
        offered,
        _chosen(request, offered) or sitting.language,
        sitting=sitting,
        identity=Identity.objects.filter(patient=sitting.patient_id).first(),
    )


def _questions(request: HttpRequest, sitting: Sitting) -> HttpResponse:
    responses = sitting.parts()
    parts = questions.unfinished(responses, sitting.patient.study.protocol)
    if not parts:
        sittings.end(sitting=sitting, why="nothing was left to answer", by=audit.SYSTEM)
        return redirect("answer")
    return patients_page(
        request,
        "questions",
        sittings.languages(sitting, responses),
        sitting.language,
        worded=[part.response for part in parts],
        sitting=sitting,
        parts=parts,
        total=len(responses),
        site=sitting.patient.site,
        own_device=sitting.mode == Response.Mode.OWN_DEVICE,
        page_id=tokens.long_token()[:16],
        shown_at=timezone.now().timestamp(),
        checking=request.GET.get("check") == str(parts[0].response.pk),
    )


def patients_page(
    request: HttpRequest,
    name: str,
    offered: list[str],
    language: str,
    worded: list[Response] | None = None,
    **context: Any,
) -> HttpResponse:
    books = {tag: phrasebook(tag, worded or ()) for tag in dict.fromkeys([*offered, language])}
    context |= {
        "book": books[language],
        "books": {tag: vars(book) for tag, book in books.items()},
        "hide_after": settings.TABLET_HIDE_AFTER,
        "lock_after": settings.TABLET_LOCK_AFTER,
    }
    return render(request, f"tablet/{name}.html", context)


def _chosen(request: HttpRequest, offered: list[str]) -> str | None:
    language = request.POST.get("language") or request.GET.get("language")
    return language if language in offered else None


def browsers_language(request: HttpRequest) -> str:
    wanted = parse_accept_lang_header(request.headers.get("Accept-Language", ""))
    return next(filter(None, (spoken_as(tag) for tag, _ in wanted)), "en")
