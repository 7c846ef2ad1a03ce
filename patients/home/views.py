"""Starting the questions at home, from a personal link or on a device that has used one."""

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from candor_base.refusal import Refusal
from patients.home import links
from patients.models import Link
from patients.tablet import devices, home_screens, sittings
from patients.tablet.rendering import choices_in, dead_link_page


@login_not_required
def home_link(request: HttpRequest, token: str) -> HttpResponse:
    """Show a link's start page. A GET changes nothing and names nobody: mail scanners open it."""
    link = links.find(token)
    if link is None:
        return dead_link_page(request, "home")
    status = home_screens.link_status(link)
    if request.method == "POST" and status == "open":
        return _start(request, link)
    return home_screens.link_page(request, link, status)


@login_not_required
@require_POST
def resume(request: HttpRequest) -> HttpResponse:
    """Resume on the device of the last sitting, for as long as that sitting's link works."""
    last = devices.last_sitting_of(request)
    if last and last.link and home_screens.status_after(last) == "kept":
        return _start(request, last.link)
    return redirect("answer")


def _start(request: HttpRequest, link: Link) -> HttpResponse:
    tablet, choices = devices.tablet_of(request), choices_in(request)
    try:
        token = sittings.start_at_home(
            patient=link.patient, tablet=tablet, link=link, choices=choices
        )
    except Refusal:
        return home_screens.link_page(request, link, "done")
    return devices.hand_over(request, devices.SITTING_COOKIE, token)
