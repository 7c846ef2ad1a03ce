from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.db import Error, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from accounts.models import Mail, User
from accounts.views.staff import administrator
from config import condition
from config.navigation import sections
from patients import resending
from patients.tablet import devices


@login_not_required
def home(request: HttpRequest) -> HttpResponse:
    if isinstance(request.user, User):
        return redirect(sections(request.user)[0][0])
    if settings.DEMO:
        return redirect("demo")
    return redirect("answer" if devices.tablet_of(request) else "sign-in")


@login_not_required
def health(request: HttpRequest) -> HttpResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except Error:
        return JsonResponse({"status": "the database does not answer"}, status=503)
    return JsonResponse({"status": "ok"})


def status(request: HttpRequest) -> HttpResponse:
    administrator(request)
    parts = condition.parts()
    troubled = [part for part in parts if part.trouble]
    stuck = Mail.objects.filter(resending.STUCK).count() if settings.EMAIL_HOST else 0
    return render(request, "status.html", {"parts": parts, "troubled": troubled, "stuck": stuck})


@require_POST
def retry_mail(request: HttpRequest) -> HttpResponse:
    by = administrator(request)
    messages.success(request, resending.send_again(mails=Mail.objects.all(), by=by))
    return redirect("status")


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    return render(request, "403_csrf.html", status=403)
