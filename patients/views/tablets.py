"""The pages on which staff pair, rename and revoke tablets."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.forms import refusals_shown_on
from accounts.sessions import staff
from patients.forms.fields import site_field
from patients.models import Tablet
from patients.tablet import devices, pairing
from patients.views.hand_out import code_card, tablets_at
from studies.access import Ability, sites_for
from studies.models import Site


class TabletNameForm(forms.Form):
    name = forms.CharField(max_length=60, help_text="What is on its label, such as Tablet 2.")


class TabletForm(TabletNameForm):
    def __init__(self, data: Any, *, sites: QuerySet[Site]) -> None:
        super().__init__(data)
        self.fields["site"] = site_field(sites)


def tablet_list(request: HttpRequest) -> HttpResponse:
    sites = sites_for(staff(request), Ability.RUN_VISITS)
    form = TabletForm(request.POST or None, sites=sites)
    if form.is_valid():
        with refusals_shown_on(form):
            code = pairing.add_tablet(**form.cleaned_data, by=staff(request))
            if "here" in request.POST and (token := pairing.pair(code=code)):
                return devices.hand_over(request, devices.TABLET_COOKIE, token)
            context = {"card": code_card(request, code), "name": form.cleaned_data["name"]}
            return render(request, "patients/pair.html", context)
    tablets = tablets_at([site.pk for site in sites], staff(request))
    rows = [(site, tablet) for site in sites for tablet in tablets[site.pk]]
    return render(request, "patients/tablets.html", {"form": form, "rows": rows, "sites": sites})


@require_POST
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    tablet = _tablet(request, pk)
    pairing.revoke(tablet=tablet, by=staff(request))
    messages.success(request, f"{tablet} is revoked.")
    return redirect("tablets")


def rename(request: HttpRequest, pk: int) -> HttpResponse:
    tablet = _tablet(request, pk)
    form = TabletNameForm(request.POST or None, initial={"name": tablet.name})
    if form.is_valid():
        with refusals_shown_on(form):
            pairing.rename(tablet=tablet, **form.cleaned_data, by=staff(request))
            return redirect("tablets")
    return render(request, "patients/rename.html", {"form": form, "tablet": tablet})


def _tablet(request: HttpRequest, pk: int) -> Tablet:
    mine = pairing.paired().filter(site__in=sites_for(staff(request), Ability.RUN_VISITS))
    return get_object_or_404(mine, pk=pk)
