"""Who is due today."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from accounts.sessions import staff
from patients.models import HeldAnswers, Visit
from patients.views.handing import tablets_at
from studies.access import Ability, allowed


def today(request: HttpRequest) -> HttpResponse:
    user = staff(request)
    mine = allowed(user, Ability.RUN_VISITS, study="patient__study", site="patient__site")
    due = (
        Visit.objects.due()
        .filter(mine)
        .select_related("patient__study", "patient__site", "patient__identity")
        .prefetch_related("responses__version")
        .order_by("closes", "patient__code")
    )
    page = Paginator(due, 100).get_page(request.GET.get("page"))
    tablets = tablets_at({visit.patient.site_id for visit in page})
    held = HeldAnswers.objects.filter(outcome="").filter(
        allowed(
            user, Ability.RUN_VISITS, study="sitting__patient__study", site="sitting__patient__site"
        )
    )
    context = {
        "page": page,
        "rows": [(visit, tablets[visit.patient.site_id]) for visit in page],
        "held": held.select_related("sitting__patient"),
    }
    return render(request, "patients/today.html", context)
