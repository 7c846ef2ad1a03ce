"""A small study at two sites, its staff, and a tablet that speaks the tap protocol."""

import time
from datetime import date
from functools import cache

from django.apps import apps
from django.test import Client
from django.urls import reverse

from accounts import audit
from accounts.models import AuditEntry, User
from patients import enrolment
from patients.tablet import pairing, sittings
from questionnaires.definition import Instrument
from studies import members
from studies.creation import create_study
from studies.models import Role
from studies.protocol import Protocol

NAME, BORN = "Zuleica Quintanilha", date(1954, 7, 19)
ANSWERS = {"dry": 1, "sore": 2, "night": 3, "pain": 40, "weight": 70.5, "note": "Better"}
BY = audit.SYSTEM

INSTRUMENT = """
code: mouth
version: 1
title: {en: Mouth, pt: Boca}
languages: [en, pt]
responses:
  amount:
    options:
      - {value: 0, label: {en: Never, pt: Nunca}}
      - {value: 1, label: {en: Seldom, pt: Raramente}}
      - {value: 2, label: {en: Often, pt: Muitas vezes}}
      - {value: 3, label: {en: Always, pt: Sempre}}
  line: {slider: {min: 0, max: 100}}
  weight: {number: {min: 20, max: 300, decimals: 1, unit: {en: kg, pt: kg}}}
  note: {text: {}}
items:
  - {code: dry, response: amount, text: {en: Dry mouth, pt: Boca seca}}
  - {code: sore, response: amount, text: {en: Sore mouth, pt: Boca dorida}}
  - {code: night, response: amount, show_if: sore > 0, text: {en: At night, pt: De noite}}
  - {code: pain, response: line, text: {en: Pain, pt: Dor}}
  - {code: weight, response: weight, text: {en: Weight, pt: Peso}}
  - {code: note, response: note, text: {en: Anything else, pt: Algo mais}}
scales:
  - {code: total, items: [dry, sore], score: mean, higher_is: worse}
  - {code: nights, items: [night], score: mean, higher_is: worse}
"""

PROTOCOL = """
code: oral
title: The mouth in radiotherapy
languages: [en, pt]
sites:
  - {code: lisbon, name: Lisbon, time_zone: Europe/Lisbon}
  - {code: la, name: Los Angeles, time_zone: America/Los_Angeles}
arms: [Photon, Proton]
events: [treatment_end]
required: {mouth: [dry]}
timepoints:
  - {code: baseline, phase: baseline, anchor: enrolled, at: 0 days, window: [0, 2],
     instruments: [mouth]}
  - {code: retest, phase: baseline, anchor: answered baseline, at: 7 days, window: [0, 1],
     instruments: [mouth]}
  - {code: end, phase: follow-up, anchor: treatment_end, at: 0 days, window: [0, 5],
     instruments: [mouth]}
"""


@cache
def instrument(source=INSTRUMENT):
    return Instrument.from_yaml(source.encode(), name="mouth.yaml")


def open_study(source=PROTOCOL, by=BY):
    protocol = Protocol.from_yaml(source.encode(), name="oral.yaml")
    return create_study(protocol=protocol, instruments=[instrument()], by=by)


def appoint(study):
    """Site staff are in Lisbon, and `elsewhere` is a coordinator in Los Angeles.

    The `outsider` has an account and no role. The `operator` administers the installation.
    Only the investigator may export.
    """
    site = {each.code: each for each in study.sites.all()}
    at = {Role.COORDINATOR: site["lisbon"], Role.CLINICIAN: site["lisbon"]}
    posts = {role.value: (role, at.get(role)) for role in Role}
    posts["elsewhere"] = (Role.COORDINATOR, site["la"])
    staff = {
        who: User.objects.create(email=f"{who}@example.org", is_administrator=who == "operator")
        for who in (*posts, "outsider", "operator")
    }
    for who, (role, where) in posts.items():
        exports = who == "investigator"
        members.grant(
            study=study, user=staff[who], role=role, site=where, may_export=exports, by=BY
        )
    return staff


def browser_of(user):
    client = Client()
    client.force_login(user)
    return client


def enrol(study, code, site="lisbon", **details):
    site = study.sites.get(code=site)
    details = {"language": "en", "consent_on": site.day(), "arm": "Photon"} | details
    newcomer = enrolment.Newcomer(code=code, site=site, **details)
    return enrolment.enrol(study=study, newcomer=newcomer, by=BY)


def audited(action):
    return AuditEntry.objects.filter(action=action)


class Device(Client):
    """A patient's browser."""

    @classmethod
    def paired(cls, study, site="lisbon", name="Tablet 1"):
        device, site = cls(), study.sites.get(code=site)
        device.enter(pairing.add_tablet(site=site, name=name, by=BY))
        device.record = pairing.paired().get(site=site, name=name)
        return device

    def enter(self, code):
        return self.post(reverse("enter-code"), {"code": code}, follow=True)

    def screen(self):
        return self.get(reverse("answer"), follow=True)

    def showing(self):
        return self.screen().templates[0].name.removeprefix("tablet/").removesuffix(".html")

    def confirm(self, sitting, **fields):
        return self.post(reverse("confirm"), {"sitting": sitting.pk, **fields})

    def open_for(self, patient):
        sitting = sittings.send_to_tablet(patient=patient, tablet=self.record, by=BY)
        self.confirm(sitting)
        return Page(sitting)


class Page:
    """One load of the questions. `skew` is how many seconds the tablet's clock is wrong by."""

    def __init__(self, sitting, name="first", skew=0):
        self.sitting, self.name, self.skew, self.made = sitting, name, skew, 0
        self.unsent = []

    @property
    def response(self):
        return self.sitting.parts()[0]

    def tap(self, kind, **fields):
        self.made += 1
        at = time.time() + self.skew
        return {"number": self.made, "at": at, "kind": kind, "response": self.response.pk} | fields

    def answers(self, **given):
        return [self.tap("answer", item=item, value=value) for item, value in given.items()]

    def send(self, taps):
        body = {"key": self.sitting.key, "page": self.name, "sent_at": time.time() + self.skew}
        client = Client(enforce_csrf_checks=True)
        return client.post(reverse("taps"), body | {"taps": taps}, "application/json")

    def deliver(self, taps):
        """As a tablet does, it sends again whatever an earlier try failed to deliver."""
        self.unsent += taps
        assert self.send(self.unsent).json()["received"] == self.made
        self.unsent = []
        return self.response

    def answer(self, **given):
        return self.deliver(self.answers(**given))

    def finish(self, **given):
        return self.deliver([*self.answers(**given), self.tap("submit")])


def everything():
    models = apps.get_models(include_auto_created=True)
    return {model: list(model.objects.order_by("pk").values()) for model in models}
