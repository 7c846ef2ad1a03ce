from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from accounts.forms import ReasonForm, refusals_shown_on
from accounts.sessions import staff
from analytics.planning import changing
from analytics.planning.page import PlanPage
from studies import access
from studies.access import Ability
from studies.pages import study_page


def plan(request: HttpRequest, code: str) -> HttpResponse:
    study = access.study_for(staff(request), code, Ability.SEE_RESULTS)
    sheet, flaw = PlanPage(study, None), changing.plan_problem(study)
    return study_page(request, study, "analytics/plan.html", sheet=sheet, flaw=flaw)


@require_POST
def save_plan(request: HttpRequest, code: str) -> HttpResponse:
    study = access.study_for(staff(request), code, Ability.ANALYSE)
    posted = request.POST.copy()
    sheet = PlanPage(study, posted)
    if sheet.is_valid():
        with refusals_shown_on(sheet.settings):
            seen = sheet.settings.cleaned_data["seen"]
            changing.set_plan(study=study, plan=sheet.given, seen=seen, by=staff(request))
            messages.success(request, "The plan is saved, and the reports are being updated.")
            return redirect("plan", code)
        study.refresh_from_db()
        posted["seen"] = changing.edition(study)  # they have been told, and may now replace it
    return study_page(request, study, "analytics/plan.html", sheet=sheet)


def blinding(request: HttpRequest, code: str) -> HttpResponse:
    study = access.study_for(staff(request), code, Ability.MANAGE)
    form = ReasonForm(request.POST or None)
    if form.is_valid():
        with refusals_shown_on(form):
            blinded = "blind" in request.POST
            changing.set_blinding(
                study=study, blinded=blinded, **form.cleaned_data, by=staff(request)
            )
            messages.success(request, f"The study is {'blinded' if blinded else 'unblinded'}.")
            return redirect("study", code)
    return study_page(request, study, "analytics/blinding.html", form=form)
