"""The coordinator's day, and the weeks ahead."""

from collections import defaultdict
from datetime import date, timedelta
from typing import Any

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from accounts.sessions import staff
from candor_base.text.prose import listed
from patients.models import HeldAnswers, Patient
from patients.views.hand_out import tablet_strip, tablets_at
from patients.worklist import Worklist
from studies.access import Ability, memberships_with, sites_for
from studies.models import Site, Study
from studies.windows import Window

SECTIONS = {
    "part_way": ("In progress", 30),
    "just_finished": ("Just finished", 10),
    "closing": ("Due by tomorrow", 30),
    "due": ("Due", 30),
    "staff_forms": ("Staff forms to fill in", 8),
    "missed": ("Missed, with no reason yet", 8),
    "dates_needed": ("Treatment date needed", 8),
}
"""Each list's heading, and the rows that it shows at first. Only the last is of patients."""
MOST_ROWS = 500
WEEKS = 6


def today(request: HttpRequest) -> HttpResponse:
    work, context = _filtered(request)
    sections = _sections(work, request.GET.get("only"))
    held = HeldAnswers.objects.filter(work.patients.include("sitting__patient"), outcome="")
    tablets = tablets_at([site.pk for site in work.sites], staff(request))
    here = [context["site"]] if context["site"] else work.sites
    context |= tablet_strip([tablet for site in here for tablet in tablets[site.pk]])
    named = work.patients.select_related("identity", "study")
    context |= {
        "lists": sections,
        "is_empty": not any(section["rows"] for section in sections),
        "tablets_at": tablets,
        "held": held.select_related("sitting__patient"),
        "matches": named[:8] if context["words"] else [],
    }
    return render(request, "patients/today.html", context)


def calendar(request: HttpRequest) -> HttpResponse:
    work, context = _filtered(request)
    today_at = {site.pk: site.day() for site in work.sites}
    shown = _sites_shown(work.sites, context["site"], context["study"])
    now = min((today_at[site.pk] for site in shown), default=timezone.localdate())
    ahead = request.GET.get("weeks", "0")
    ahead_by = int(ahead) if ahead.isdecimal() and len(ahead) < 4 else 0
    first = now - timedelta(now.weekday()) + timedelta(weeks=ahead_by)
    days = [first + timedelta(n) for n in range(7 * WEEKS)]
    on = defaultdict(list)
    for visit in work.expected(now, days[-1]):
        if window := visit.window:
            # One that is late is wanted today, and a target may lie outside its window.
            day = max(window.target, window.opens, today_at[visit.patient.site_id])
            on[min(day, window.closes)].append(visit)
    cells = [(day, on[day]) for day in days]
    context |= {
        "weeks": [cells[start : start + 7] for start in range(0, len(cells), 7)],
        "today": now,
        "period": Window(first, now, days[-1]),
        "todays": _todays(shown, today_at) or {now: "today"},
        "earlier": max(ahead_by - WEEKS, 0) if ahead_by else None,
        "later": ahead_by + WEEKS,
    }
    return render(request, "patients/calendar.html", context)


def _sites_shown(sites: list[Site], site: Site | None, study: Study | None) -> list[Site]:
    if site:
        return [site]
    of_study = set(study.sites.all() if study else sites)
    return [each for each in sites if each in of_study]


def _todays(sites: list[Site], today_at: dict[int, date]) -> dict[date, str]:
    """Label each date that is today at some site. Name the sites if their dates differ."""
    names = defaultdict(list)
    for site in sites:
        names[today_at[site.pk]].append(site.name)
    if len(names) == 1:
        return dict.fromkeys(names, "today")
    return {day: f"today in {listed(at)}" for day, at in names.items()}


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
    """Apply the remembered study and site, and a search, which is posted to keep it out of URLs."""
    user = staff(request)
    theirs = memberships_with(user, Ability.RUN_VISITS).values("study")
    studies = list(Study.objects.filter(pk__in=theirs).prefetch_related("versions"))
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
