"""The list of alerts, and acknowledging one."""

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models.functions import Coalesce
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from accounts.forms import AUDITED, refusals_shown_on
from accounts.sessions import staff
from candor_base.confirmations import StalePageForm
from patients import alerts
from patients.models import Alert
from patients.views.lookup import form_page


class NoteForm(StalePageForm):
    note = forms.CharField(
        label="What was done",
        max_length=1000,
        widget=forms.Textarea({"rows": 3, "autofocus": True}),
        help_text=AUDITED,
    )


def alert_list(request: HttpRequest) -> HttpResponse:
    mine = Alert.objects.for_clinician(staff(request)).select_related(
        "response__version",
        "response__visit__patient__study",
        "response__visit__patient__site",
        "response__visit__patient__identity",
        "acknowledged_by",
    )
    tab = next((name for name in ("acknowledged", "taken-back") if name in request.GET), "open")
    listed = {
        "open": mine.open().order_by("raised_at", "pk"),
        "acknowledged": mine.exclude(acknowledged_at=None).order_by("-acknowledged_at", "-pk"),
        "taken-back": mine.filter(taken_back=True).order_by(
            Coalesce("taken_back_at", "raised_at").desc(), "-pk"
        ),
    }[tab]
    page = Paginator(listed, 50).get_page(request.GET.get("page"))
    return render(request, "patients/alerts.html", {"page": page, "tab": tab})


def acknowledge(request: HttpRequest, pk: int) -> HttpResponse:
    alert = get_object_or_404(Alert.objects.for_clinician(staff(request)), pk=pk)
    form = NoteForm(request.POST or None)
    form.warn_if_changed(
        alert.finding,
        f"This alert has changed since you opened this page. It now says: {alert.finding}.",
    )
    if form.is_valid():
        with refusals_shown_on(form):
            alerts.acknowledge(alert=alert, **form.cleaned_data, by=staff(request))
            messages.success(request, "The alert is acknowledged.")
            return redirect("alerts")
    about = f"{alert.caption}. {alert.finding}, in {alert.response}."
    if alert.taken_back:
        about += " " + _("This alert has been retracted.") + " " + alert.taken_back_because
    patient, title = alert.response.visit.patient, _("Acknowledge an alert")
    return form_page(request, patient, form, title, about=about, button=_("Acknowledge"))
