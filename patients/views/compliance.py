from django.http import HttpRequest, HttpResponse

from accounts.sessions import staff
from patients.compliance import compliance
from patients.views.filters import narrowing
from studies import access
from studies.access import Ability
from studies.pages import study_page


def compliance_page(request: HttpRequest, code: str) -> HttpResponse:
    study = access.study_for(staff(request), code, Ability.SEE_PATIENTS)
    chosen = narrowing(request, study)
    found, occasions = compliance(study, chosen.patients), study.protocol.occasions
    by_timepoint = [
        (occasions[name].title if name in occasions else name, tally)
        for name, tally in found.by_timepoint.items()
    ]
    splits = {"Site": found.by_site, "Arm": found.by_arm if study.open_arms else {}}
    tables = [("Timepoint", by_timepoint)]
    tables += [(by, list(tallies.items())) for by, tallies in splits.items() if len(tallies) > 1]
    context = {"overall": found.overall, "tables": tables, "sites": chosen.sites}
    return study_page(request, study, "patients/compliance.html", arms=study.open_arms, **context)
