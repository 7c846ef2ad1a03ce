"""The choice of a site and an arm, on a study's pages."""

from dataclasses import dataclass

from django.http import HttpRequest

from accounts.sessions import staff
from patients.models import Patient
from patients.models.people import PatientQuerySet
from studies.access import Ability, sites_for
from studies.models import Site, Study

NO_ARM = "(none)"


@dataclass(frozen=True)
class FilteredPatients:
    """The patients at the chosen `site` and in the chosen `arm`. Unknown choices are ignored."""

    patients: PatientQuerySet
    sites: list[Site]
    site: str
    arm: str

    @property
    def query(self) -> dict[str, str]:
        return {key: value for key, value in (("site", self.site), ("arm", self.arm)) if value}


def filter_patients(request: HttpRequest, study: Study) -> FilteredPatients:
    user = staff(request)
    sites = list(sites_for(user, Ability.SEE_PATIENTS, study))
    patients = Patient.objects.open_to(user).filter(study=study)
    if site := next((each for each in sites if each.code == request.GET.get("site")), None):
        patients = patients.filter(site=site)
    arms = (*study.open_arms, NO_ARM) if study.open_arms else ()
    if arm := next((each for each in arms if each == request.GET.get("arm")), ""):
        patients = patients.filter(arm="" if arm == NO_ARM else arm)
    return FilteredPatients(patients, sites, site.code if site else "", arm)
