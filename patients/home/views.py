from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse

from patients.home import links
from patients.home.reminders import long_date
from patients.tablet import devices, sittings
from patients.tablet.phrasebook import spoken_as
from patients.tablet.screens import browsers_language, patients_page
from spreadsheets.faults import Refusal


@login_not_required
def home_link(request: HttpRequest, token: str) -> HttpResponse:
    """Opening it changes nothing and names nobody, so a mail scanner may. Start does the rest."""
    link = links.find(token)
    if link is None:
        language = browsers_language(request)
        response = patients_page(request, "home", [language], language, status="gone")
        response.status_code = 404
        return response
    visit, patient = link.visit, link.patient
    status: str = visit.status()
    if patient.left_on and not visit.done:
        status = "cancelled"
    if request.method == "POST" and status == "open":
        try:
            opened = sittings.start_at_home(patient=patient, tablet=devices.tablet_of(request))
            return devices.hand_over(request, devices.SITTING_COOKIE, opened)
        except Refusal:
            status = "done"
    language = patient.language
    opens = visit.opens and long_date(visit.opens, spoken_as(language) or "en")
    return patients_page(
        request, "home", [language], language, status=status, opens=opens, site=patient.site
    )
