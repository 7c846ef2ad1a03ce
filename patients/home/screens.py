"""What a patient at home sees outside their questions. It never asks for a code or for staff."""

from django.http import HttpRequest, HttpResponse

from patients.models import Link, Patient, Sitting
from patients.tablet.phrasebook import long_date, spoken_as
from patients.tablet.rendering import patients_page

CLOSED_BY = {
    Sitting.Ending.NOT_ME.value: "not-me",
    Sitting.Ending.WRONG_YEARS.value: "wrong-years",
}
"""After these endings the device may be someone else's, so only the link itself opens it again."""


def link_status(link: Link) -> str:
    """The status of the link's visit. Only `open` lets the patient start."""
    visit = link.visit
    return "cancelled" if link.patient.left_on and not visit.done else visit.status()


def status_after(sitting: Sitting) -> str:
    """Where things stand after a sitting at home. `kept` lets the patient carry on."""
    if sitting.ended_because in CLOSED_BY:
        return CLOSED_BY[sitting.ended_because]
    if not sitting.responses.standing().exclude(status="submitted").exists():
        return "done"
    status = link_status(sitting.link) if sitting.link else "gone"
    return "kept" if status == "open" else status


def link_page(request: HttpRequest, link: Link, status: str) -> HttpResponse:
    return _page(request, link.patient, link, status, link.patient.language)


def page_after(request: HttpRequest, sitting: Sitting, status: str) -> HttpResponse:
    patient, size = sitting.patient, sitting.text_size
    return _page(request, patient, sitting.link, status, sitting.language, text_size=size)


def _page(
    request: HttpRequest,
    patient: Patient,
    link: Link | None,
    status: str,
    language: str,
    text_size: int = 0,
) -> HttpResponse:
    opens, closes = (link.visit.opens, link.visit.closes) if link else (None, None)
    return patients_page(
        request,
        "home",
        [language],
        language,
        status=status,
        opens=opens and long_date(opens, spoken_as(language) or "en"),
        link_works_until=closes,
        site=patient.site,
        text_size=text_size,
    )
