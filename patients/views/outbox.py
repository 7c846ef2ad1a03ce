"""The mail that Candor wrote about a user's sites."""

from django.conf import settings
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from accounts.models import Mail
from accounts.sessions import staff
from studies.access import Ability, allowed


def outbox(request: HttpRequest) -> HttpResponse:
    mine = allowed(staff(request), Ability.RUN_VISITS, study="study_id", site="site_id")
    mails = Mail.objects.filter(mine).prefetch_related("reminders__visit__patient")
    page = Paginator(mails, 50).get_page(request.GET.get("page"))
    context = {"page": page, "has_server": bool(settings.EMAIL_HOST)}
    return render(request, "patients/outbox.html", context)
