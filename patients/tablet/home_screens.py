"""What a patient at home sees outside their questions. It never asks for a code or for staff."""

from django.http import HttpRequest, HttpResponse

from patients.models import Link, Patient, Sitting
from patients.tablet.preferences import Choices, earlier_choices
from patients.tablet.rendering import chosen_language, patients_page

CLOSED_BY = {
    Sitting.Ending.NOT_ME.value: "not-me",
    Sitting.Ending.WRONG_YEARS.value: "wrong-years",
}
"""After these endings the device may be someone else's, so only the link itself opens it again."""


def link_status(link: Link) -> str:
    """Return the status of the link's visit. Only `open` lets the patient start."""
    visit = link.visit
    return "cancelled" if link.patient.has_left and not visit.done else visit.status()


def status_after(sitting: Sitting) -> str:
    """Return the status to show after a sitting at home. `kept` lets the patient resume."""
    if sitting.ended_because in CLOSED_BY:
        return CLOSED_BY[sitting.ended_because]
    if not sitting.responses.standing().exclude(status="submitted").exists():
        return "done"
    status = link_status(sitting.link) if sitting.link else "gone"
    return "kept" if status == "open" else status


def link_page(request: HttpRequest, link: Link, status: str) -> HttpResponse:
    """Render a link's page, in the language and text size chosen earlier at this visit."""
    patient = link.patient
    earlier = earlier_choices(patient, list(link.visit.responses.all()))
    return _page(request, patient, link, status, earlier)


def page_after(request: HttpRequest, sitting: Sitting, status: str) -> HttpResponse:
    look = Choices(sitting.language, sitting.text_size)
    return _page(request, sitting.patient, sitting.link, status, look)


def _page(
    request: HttpRequest, patient: Patient, link: Link | None, status: str, look: Choices
) -> HttpResponse:
    offered = list(patient.study.protocol.languages)
    chosen = chosen_language(request, offered)
    return patients_page(
        request,
        "home",
        offered,
        chosen or look.language or patient.language,
        status=status,
        link_opens=link and link.visit.opens,
        link_works_until=link and link.visit.closes,
        site=patient.site,
        chosen_language=chosen,
        text_size=look.text_size or 0,
    )
