"""The Status page, for the installation's administrators."""

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from accounts.models import Mail
from accounts.views.staff import administrator
from candor.operations import status
from patients import mail_retry


def status_page(request: HttpRequest) -> HttpResponse:
    administrator(request)
    parts = status.parts()
    troubled = [part for part in parts if part.trouble]
    stuck = Mail.objects.filter(mail_retry.STUCK).count() if settings.EMAIL_HOST else 0
    return render(request, "status.html", {"parts": parts, "troubled": troubled, "stuck": stuck})


@require_POST
def retry_mail(request: HttpRequest) -> HttpResponse:
    by = administrator(request)
    messages.success(request, mail_retry.send_again(mails=Mail.objects.all(), by=by))
    return redirect("status")
