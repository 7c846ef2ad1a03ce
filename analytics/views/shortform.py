"""Choosing the items of a short form. The page only does sums on what a worker has stored."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django_htmx.http import HttpResponseClientRefresh

from accounts.sessions import staff
from analytics import jobs
from analytics.models import Analysis, Rendering
from analytics.psychometrics.verdicts import FEWEST_PATIENTS
from analytics.shortform import drafting, table
from analytics.shortform.comparing import compare
from analytics.shortform.pilot import Pilot
from analytics.shortform.shortening import shorten
from candor_base.refusal import Refusal
from questionnaires.panel.results import summary_of
from studies import access
from studies.access import Ability
from studies.pages import study_page

TEMPLATE = "analytics/short_form.html"


def short_form(request: HttpRequest, code: str, instrument: str) -> HttpResponse:
    user = staff(request)
    study = access.study_for(user, code, Ability.SEE_RESULTS)
    if (version := study.version_of.get(instrument)) is None:
        raise Http404
    full, wanted = version.instrument, (instrument, Analysis.Kind.VALIDATION)
    analysis = next(a for a in jobs.analyses_of(study) if (a.instrument_code, a.kind) == wanted)
    jobs.hasten(analysis)
    shown: dict[str, Any] = {"analysis": analysis, "instrument": full}
    pilot = _stored(analysis)
    if pilot is None or pilot.version != full.version or not pilot.responses:
        return study_page(request, study, TEMPLATE, **shown)
    if request.method == "GET" and "HX-Request" in request.headers:
        return HttpResponseClientRefresh()  # the wait is over, and tables sort only on a whole page
    kept = set(request.POST.getlist("keep") if request.method == "POST" else full.item)
    try:
        short, shown["notes"] = shorten(full, kept)
        shown |= {"short": short, "scales": list(compare(pilot, full, short))}
        if "save" in request.POST:
            if Ability.ANALYSE not in access.abilities(user, study):
                raise PermissionDenied
            if request.POST.get("version") != str(full.version):
                raise Refusal("The study has moved to another version. Check the items again.")
            draft = drafting.save(study=study, version=version, kept=kept, by=user)
            return redirect("draft", draft.pk)
    except Refusal as refusal:
        shown["refusal"] = str(refusal)
    panel = summary_of(version)
    shown |= {"headings": table.headings(panel), "rows": list(table.rows(pilot, full, panel))}
    shown |= {"pilot": pilot, "panel": panel, "kept": kept, "fewest": FEWEST_PATIENTS}
    return study_page(request, study, TEMPLATE, **shown)


def _stored(analysis: Analysis) -> Pilot | None:
    """Load the stored pilot figures. They say nothing of arms, so blinding does not hide them."""
    found = analysis.renderings.filter(format=Rendering.PILOT, refusal="").first()
    return Pilot.model_validate_json(bytes(found.content)) if found else None
