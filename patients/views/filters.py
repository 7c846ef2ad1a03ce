"""The choice of a site and an arm, on a study's pages."""

from dataclasses import dataclass

from django.http import HttpRequest

from accounts.sessions import staff
from patients.models import Patient
from patients.models.people import PatientQuerySet
from studies.access import Ability, sites_for
from studies.models import Site, Study


@dataclass(frozen=True)
class Narrowing:
    """`site` and `arm` are the codes chosen. A choice that is not on offer counts as none."""

    patients: PatientQuerySet
    sites: list[Site]
    site: str
    arm: str


def narrowing(request: HttpRequest, study: Study) -> Narrowing:
    user = staff(request)
    sites = list(sites_for(user, Ability.SEE_PATIENTS, study))
    patients = Patient.objects.open_to(user).filter(study=study)
    if site := next((each for each in sites if each.code == request.GET.get("site")), None):
        patients = patients.filter(site=site)
    if arm := next((each for each in study.open_arms if each == request.GET.get("arm")), ""):
        patients = patients.filter(arm=arm)
    return Narrowing(patients, sites, site.code if site else "", arm)
