"""Patients in the simulated trial, each handed a paired tablet and some way into their forms."""

import random
import time
from dataclasses import asdict

from django.db import transaction

from accounts.models import AuditEntry
from benchmarks.installing import STUDY
from benchmarks.tablets import Seat
from candor.demo.staff import DEMO
from patients.enrolment import Newcomer, enrol
from patients.models import Response
from patients.tablet import devices, pairing, receiving, sittings
from patients.tablet.taps import Delivery, Tap
from studies.models import Site, Study
from tests.servers import eventually

ANSWERS = {0: 50, 1: 30, 2: 15, 3: 5}
"""How often each option is chosen, from the first. The last ones raise alerts."""


@transaction.atomic
def seat(count: int, begun: int) -> list[dict[str, object]]:
    """Seat patients at tablets. The first `begun` are spread evenly through their questions."""
    study = Study.objects.get(code=STUDY)
    sites = list(study.sites.all())
    shares = [number / begun if number < begun else 0 for number in range(count)]
    return [asdict(_seat(study, sites[n % len(sites)], n, done)) for n, done in enumerate(shares)]


def wait_for_seal() -> None:
    """Wait until the scoring worker has sealed the audit trail, and so is up and idle."""
    eventually(lambda: not AuditEntry.objects.filter(position=None).exists(), "the scoring worker")


def answers_stored() -> int:
    seated = Response.objects.filter(visit__patient__code__startswith="SEAT-")
    return sum(map(len, seated.values_list("answers", flat=True)))


def _seat(study: Study, site: Site, number: int, share_done: float) -> Seat:
    newcomer = Newcomer(
        code=f"SEAT-{number}",
        site=site,
        language="en",
        consent_on=site.day(),
        arm=study.protocol.arms[0],
        events={"treatment_start": site.day()},
    )
    patient = enrol(study=study, newcomer=newcomer, by=DEMO)
    token = pairing.pair(code=pairing.add_tablet(site=site, name=patient.code, by=DEMO))
    tablet = site.tablets.get(name=patient.code)
    sitting = sittings.send_to_tablet(patient=patient, tablet=tablet, by=DEMO)
    sittings.confirm(sitting=sitting, language="en", year=None)
    chance = random.Random(number)  # noqa: S311
    taps = [tap for part in sitting.parts() for tap in _taps(part, chance)]
    done, now = int(share_done * len(taps)), time.time()
    made = [Tap.model_validate({"number": n, "at": now, **t}) for n, t in enumerate(taps[:done], 1)]
    receiving.receive(Delivery(key=sitting.key, page="earlier", sent_at=now, taps=made))
    return Seat(f"{devices.TABLET_COOKIE}={token}", sitting.key, taps[done:])


def _taps(part: Response, chance: random.Random) -> list[dict[str, object]]:
    taps: list[dict[str, object]] = []
    for item in part.instrument.item:
        options = part.instrument.kind(item).options
        (place,) = chance.choices(list(ANSWERS), list(ANSWERS.values()))
        value = options[place % len(options)].value
        taps.append({"kind": "answer", "response": part.pk, "item": item, "value": value})
    return [*taps, {"kind": "submit", "response": part.pk}]
