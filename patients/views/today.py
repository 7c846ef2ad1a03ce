"""The coordinator's day, and the weeks ahead."""

from collections import defaultdict
from datetime import timedelta
from typing import Any

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from accounts.sessions import staff
from patients.models import HeldAnswers, Patient
from patients.views.handing import tablets_at
from patients.worklist import Worklist
from studies.access import Ability, granting, sites_for
from studies.models import Study

SECTIONS = {
    "part_way": ("Part-way", 30),
    "just_finished": ("Just finished", 10),
    "closing": ("About to close", 30),
    "due": ("Due", 30),
    "staff_forms": ("Staff forms to fill in", 8),
    "missed": ("Missed, with no reason yet", 8),
    "dates_needed": ("Treatment date needed", 8),
}
"""Each list of the worklist, with its heading and how many rows it shows at first.

The last is of patients, and the others are of visits.
"""
MOST_ROWS = 500
WEEKS = 6


def today(request: HttpRequest) -> HttpResponse:
    work, context = _filtered(request)
    sections = _sections(work, request.GET.get("only"))
    held = HeldAnswers.objects.filter(work.patients.include("sitting__patient"), outcome="")
    context |= {
        "lists": sections,
        "is_empty": not any(section["rows"] for section in sections),
        "tablets_at": tablets_at([site.pk for site in work.sites]),
        "held": held.select_related("sitting__patient"),
        "matches": work.patients.select_related("identity", "study")[:8]
        if context["words"]
        else [],
    }
    return render(request, "patients/today.html", context)


def calendar(request: HttpRequest) -> HttpResponse:
    work, context = _filtered(request)
    now = min((site.day() for site in work.sites), default=timezone.localdate())
    ahead = request.GET.get("weeks", "0")
    ahead_by = int(ahead) if ahead.isdecimal() and len(ahead) < 4 else 0
    first = now - timedelta(now.weekday()) + timedelta(weeks=ahead_by)
    days = [first + timedelta(n) for n in range(7 * WEEKS)]
    on = defaultdict(list)
    for visit in work.expected(now, days[-1]):
        on[max(visit.target or now, now)].append(visit)  # one that is late is wanted today
    cells = [(day, on[day]) for day in days]
    context |= {
        "weeks": [cells[start : start + 7] for start in range(0, len(cells), 7)],
        "today": now,
        "earlier": max(ahead_by - WEEKS, 0) if ahead_by else None,
        "later": ahead_by + WEEKS,
    }
    return render(request, "patients/calendar.html", context)


def _sections(work: Worklist, only: str | None) -> list[dict[str, Any]]:
    sections: list[dict[str, Any]] = []
    for name, (title, at_first) in SECTIONS.items():
        most = at_first if only is None else MOST_ROWS if only == name else 0
        keys = getattr(work, name)()
        sections.append({"name": name, "title": title, "count": len(keys), "keys": keys[:most]})
    *of_visits, of_patients = sections
    visits = work.visits({key for section in of_visits for key in section["keys"]})
    for section in of_visits:
        section["rows"] = [visits[key] for key in section["keys"] if key in visits]
    of_patients["rows"] = work.dates(of_patients["keys"])
    return sections


def _filtered(request: HttpRequest) -> tuple[Worklist, dict[str, Any]]:
    """The study and site chosen are remembered. A search is posted, to keep names out of URLs."""
    user = staff(request)
    studies = list(
        Study.objects.filter(
            pk__in=granting(user, Ability.RUN_VISITS).values("study")
        ).prefetch_related("versions")
    )
    sites = list(sites_for(user, Ability.RUN_VISITS))
    chosen = request.session.get("worklist", {})
    posted = {name: request.POST.get(name, "")[:20] for name in ("study", "site")}
    if request.method == "POST" and posted != chosen:
        chosen = request.session["worklist"] = posted
    study = next((each for each in studies if str(each.pk) == chosen.get("study")), None)
    site = next((each for each in sites if str(each.pk) == chosen.get("site")), None)
    words = request.POST.get("q", "").strip()

    patients = Patient.objects.open_to(user, Ability.RUN_VISITS).order_by("code")
    if study:
        patients = patients.filter(study=study)
    if site:
        patients = patients.filter(site=site)
    if words:
        patients = patients.filter(Q(code__icontains=words) | Q(identity__name__icontains=words))
    context = {"studies": studies, "sites": sites, "study": study, "site": site, "words": words}
    return Worklist(patients, studies, sites), context
