"""The mail that Candor wrote about a user's sites."""

from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.models import Mail
from accounts.sessions import staff
from patients import mail_retry
from studies.access import Ability, allowed


def outbox(request: HttpRequest) -> HttpResponse:
    mails = _mails(request).annotate(is_stuck=mail_retry.STUCK)
    mails = mails.prefetch_related("reminders__visit__patient")
    page = Paginator(mails, 50).get_page(request.GET.get("page"))
    context = {"page": page, "has_server": bool(settings.EMAIL_HOST)}
    return render(request, "patients/outbox.html", context)


@require_POST
def retry(request: HttpRequest, pk: int) -> HttpResponse:
    chosen = Mail.objects.filter(pk=get_object_or_404(_mails(request), pk=pk).pk)
    messages.success(request, mail_retry.send_again(mails=chosen, by=staff(request)))
    return redirect("outbox")


def _mails(request: HttpRequest) -> QuerySet[Mail]:
    mine = allowed(staff(request), Ability.RUN_VISITS, study="study_id", site="site_id")
    return Mail.objects.filter(mine)
