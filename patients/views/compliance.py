from django.http import HttpRequest, HttpResponse

from accounts.sessions import staff
from patients.compliance import compliance
from patients.models import Patient
from studies import access
from studies.access import Ability
from studies.pages import study_page


def compliance_page(request: HttpRequest, code: str) -> HttpResponse:
    user = staff(request)
    study = access.study_for(user, code, Ability.SEE_PATIENTS)
    sites = access.sites_for(user, Ability.SEE_PATIENTS, study)
    patients = Patient.objects.open_to(user).filter(study=study)
    if site := next((each for each in sites if each.code == request.GET.get("site")), None):
        patients = patients.filter(site=site)
    if (arm := request.GET.get("arm")) in study.open_arms:
        patients = patients.filter(arm=arm)
    found, occasions = compliance(study, patients), study.protocol.occasions
    by_timepoint = [
        (occasions[name].title if name in occasions else name, tally)
        for name, tally in found.by_timepoint.items()
    ]
    splits = {"Site": found.by_site, "Arm": found.by_arm if study.open_arms else {}}
    tables = [("Timepoint", by_timepoint)]
    tables += [(by, list(tallies.items())) for by, tallies in splits.items() if len(tallies) > 1]
    context = {"overall": found.overall, "tables": tables, "sites": sites, "arms": study.open_arms}
    return study_page(request, study, "patients/compliance.html", **context)
