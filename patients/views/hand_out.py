"""Giving a patient their questionnaires: on a tablet, with a code, or with a link."""

from collections import defaultdict
from collections.abc import Iterable
from urllib.parse import urlsplit

import segno
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST

from accounts.forms import refusals_as_messages
from accounts.models import User
from accounts.sessions import staff
from candor_base.refusal import Refusal
from patients.home import links
from patients.models import Patient, Sitting, Tablet
from patients.tablet import devices, pairing, sittings
from patients.views.lookup import patient_for, patient_page
from studies.access import Ability

MOST_ON_TODAY = 8


def tablets_at(sites: Iterable[int], user: User | None = None) -> dict[int, list[Tablet]]:
    """Return each site's paired tablets, with the live `sitting` on each.

    A tablet serves every study at its site. Given a user, `sitting.is_mine` says whether they run
    that patient's visits, and so may be told who it is.
    """
    tablets = pairing.paired().filter(site__in=sites).select_related("site").in_bulk()
    live = Sitting.objects.live().filter(tablet__in=tablets).select_related("patient")
    if user:
        live = live.annotate(is_mine=Patient.objects.open_to(user, Ability.RUN_VISITS).include())
    for sitting in live:
        sitting.tablet = tablets[sitting.tablet_id or 0]
        sitting.tablet.sitting = sitting
    found: dict[int, list[Tablet]] = defaultdict(list)
    for tablet in tablets.values():
        found[tablet.site_id].append(tablet)
    return found


def tablet_strip(tablets: list[Tablet]) -> dict[str, object]:
    """Return Today's context for these tablets. If there are many, it shows the last used."""
    live = [tablet.sitting for tablet in tablets if tablet.sitting]
    awaited = [each for each in live if getattr(each, "is_mine", False) and not each.is_fetched]
    latest_first = sorted(tablets, key=lambda each: -each.sitting.pk if each.sitting else 0)
    shown = latest_first[:MOST_ON_TODAY]
    return {
        "tablets": [tablet for tablet in tablets if tablet in shown],
        "tablet_count": len(tablets),
        "is_sending": any(sitting.is_sending for sitting in awaited),
        "not_received": [sitting for sitting in awaited if not sitting.is_sending],
    }


def code_card(request: HttpRequest, code: str) -> dict[str, object]:
    return _card(request.build_absolute_uri(reverse("answer")), code)


def public_link(request: HttpRequest, route: str, token: str) -> str:
    """Return a personal link at the address that works from outside the clinic, if one is set."""
    return request.build_absolute_uri(settings.PUBLIC_URL + reverse(route, args=[token]))


def _card(address: str, code: str = "") -> dict[str, object]:
    qr = segno.make(f"{address}?code={code}" if code else address, error="m")
    return {
        "code": code,
        "address": address,
        "qr": qr.svg_data_uri(scale=6, light="#fff"),
        "is_local": urlsplit(address).hostname in ("localhost", "127.0.0.1", "::1"),
    }


@require_POST
def hand_out(request: HttpRequest, pk: int) -> HttpResponse:
    patient = patient_for(request, pk, Ability.RUN_VISITS)
    with refusals_as_messages(request):
        if "here" in request.POST:
            tablet = devices.tablet_of(request)
            token = sittings.start_here(patient=patient, tablet=tablet, by=staff(request))
            return devices.hand_over(request, devices.SITTING_COOKIE, token)
        if "code" in request.POST:
            card = code_card(request, sittings.issue_code(patient=patient, by=staff(request)))
            return patient_page(request, patient, "patients/code.html", card=card)
        if "link" in request.POST:
            return _link_page(request, patient)
        if "revoke" in request.POST:
            links.revoke_all(patient=patient, by=staff(request))
            messages.success(request, f"Every link given to {patient} has stopped working.")
        else:
            _send(request, patient)
    back = request.POST.get("next", "")
    is_ours = url_has_allowed_host_and_scheme(back, allowed_hosts=None) and back.startswith("/")
    return redirect(back) if is_ours else redirect("patient", patient.pk)


def _link_page(request: HttpRequest, patient: Patient) -> HttpResponse:
    link, token = links.issue(patient=patient, by=staff(request))
    card = _card(public_link(request, "home-link", token))
    return patient_page(request, patient, "patients/link.html", card=card, visit=link.visit)


def _send(request: HttpRequest, patient: Patient) -> None:
    """Send the patient to a tablet. The page itself shows when the tablet has received it."""
    tablets = {str(each.pk): each for each in tablets_at([patient.site_id])[patient.site_id]}
    if (tablet := tablets.get(request.POST.get("tablet", ""))) is None:
        raise Refusal("That tablet is no longer paired. Choose another.")
    seen = request.POST.get(f"on-{tablet.pk}")
    sittings.send_to_tablet(patient=patient, tablet=tablet, by=staff(request), seen=seen)
