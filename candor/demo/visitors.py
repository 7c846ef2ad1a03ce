"""A simulated patient for each visitor who wants to try answering."""

import numpy as np
from django.db import transaction

from candor.demo import people
from candor.demo.scenario import scenario_of
from candor.demo.staff import DEMO
from patients.enrolment import Newcomer, enrol
from patients.models import Patient, Tablet, Visit
from patients.tablet import sittings
from studies.models import Study

STUDY_IN = {
    "en": "uw-qol-rtog",
    "es": "cv-ior-cyc-01",
    "pt": "grix",
    "zh-hans": "qol-npc",
    "zh-hant": "omqol",
}
KEPT_DUE = 2
"""How many due patients are not given to visitors, so that Today is never empty."""


@transaction.atomic
def start(*, study: Study, language: str, tablet: Tablet | None) -> str:
    """Start a sitting for a patient whom no other visitor is using. Return the device's token."""
    due = Visit.objects.due().values("patient")
    spare = study.patients.filter(pk__in=due, language=language, sittings=None).order_by("pk")
    patient = spare[KEPT_DUE:].first() or _enrol_another(study, language)
    return sittings.start_here(patient=patient, tablet=tablet, by=DEMO)


def _enrol_another(study: Study, language: str) -> Patient:
    """Enrol another patient, whose treatment starts soon so that their first visit is open."""
    taken = {code.upper() for code in study.patients.values_list("code", flat=True)}
    number = next(n for n in range(1, len(taken) + 2) if people.study_id(n) not in taken)
    scenario, rng = scenario_of(study.code), np.random.default_rng(number)
    person = people.draw(study.protocol, scenario, scenario.pathways[0], rng)[0]
    site = study.sites.get(code=person.site)
    today = site.day()
    newcomer = Newcomer(
        code=people.study_id(number),
        site=site,
        language=language,
        consent_on=today,
        consent_version=people.CONSENT_VERSION,
        name=people.name(number, language),
        born=person.born(today),
        arm=person.pathway.arm,
        cohorts=person.cohorts,
        characteristics=person.characteristics,
        events=person.events(today),
    )
    return enrol(study=study, newcomer=newcomer, by=DEMO)
