"""A study in real time, and tablets that answer over HTTP as the tablet's script does."""

import json
import random
import time
from collections import Counter
from contextlib import closing
from datetime import UTC, datetime
from http.client import HTTPConnection, HTTPException
from urllib.parse import urlencode

from django.urls import reverse

from accounts.models import AuditEntry, User
from patients.models import Sitting
from patients.tablet import sittings
from studies import members
from studies.creation import create_study
from studies.protocol import Protocol
from tests import cast
from tests.cast import BY
from tests.servers import PATIENCE

FORMS = ("form-a", "form-b", "form-c", "form-d")
ITEMS = [f"q{number}" for number in range(1, 11)]
JSON = {"Content-Type": "application/json"}
NURSE = "clinician@example.org"

INSTRUMENT = """
code: %s
version: 1
title: A form
languages: [en]
responses:
  amount: {options: [{value: 0, label: Never}, {value: 1, label: Seldom},
                     {value: 2, label: Often}, {value: 3, label: Always}]}
items: [%s]
scales: [{code: total, items: [%s], score: sum, higher_is: worse}]
"""
PROTOCOL = """
code: {code}
title: The ward
languages: [en]
sites: [{{code: {code}, name: Ward, time_zone: Etc/GMT{hours:+}}}]
events: [treatment_end]
reminders: {{hour: 9}}
alerts: [{{instrument: form-a, scale: total, over: 29}}]
timepoints:
  - {{code: baseline, phase: baseline, anchor: enrolled, at: 0 days, window: [0, 2],
      instruments: [{forms}]}}
  - {{code: retest, phase: baseline, anchor: answered baseline, at: 7 days, window: [0, 1],
      instruments: [form-a]}}
  - {{code: end, phase: follow-up, anchor: treatment_end, at: 0 days, window: [0, 5],
      instruments: [form-a]}}
"""


def open_ward(forms=FORMS[:1], code="ward"):
    """It is about noon at its site, so that the day does not turn and reminders are due."""
    hours = datetime.now(UTC).hour - 12
    source = PROTOCOL.format(code=code, hours=hours, forms=", ".join(forms))
    items = ", ".join(f"{{code: {item}, response: amount, text: How often}}" for item in ITEMS)
    study = create_study(
        protocol=Protocol.from_yaml(source, name="ward.yaml"),
        instruments=[cast.instrument(INSTRUMENT % (f, items, ", ".join(ITEMS))) for f in forms],
        by=BY,
    )
    for role in ("administrator", "clinician"):
        user, _ = User.objects.get_or_create(email=f"{role}@example.org")
        members.grant(study=study, user=user, role=role, site=None, may_export=True, by=BY)
    return study


def enrol(study, code, **details):
    return cast.enrol(study, code, site=study.code, **details)


def administrator():
    return User.objects.get(email="administrator@example.org")


def ask(port, path, content=None, headers=None):
    """The status and the content of the answer."""
    with closing(HTTPConnection("127.0.0.1", port, timeout=PATIENCE)) as connection:
        connection.request("POST" if content else "GET", path, content, headers or {})
        answer = connection.getresponse()
        return answer.status, answer.read().decode()


def correct(server, response, answers):
    """As an administrator does, on the page."""
    session, token = cast.browser_of(administrator()).session.session_key, "t" * 32
    form = {f"item-{item}": value for item, value in answers.items()}
    form |= {"reason": "Checked", "csrfmiddlewaretoken": token}
    headers = {
        "Cookie": f"candor_staff={session}; candor_csrf={token}",
        "Content-Type": "application/x-www-form-urlencoded",
    }
    status, page = ask(
        server.port, reverse("correct", args=[response.pk]), urlencode(form), headers
    )
    assert status == 302, page


class Tablet:
    """It forgets each tap that is acknowledged, so one that the server lost would stay lost."""

    def __init__(self, server, patient):
        sittings.start_here(patient=patient, tablet=None, by=BY)
        self.port, self.sitting = server.port, Sitting.objects.live().get(patient=patient)
        chance = random.Random(patient.code)
        self.given = {
            part.pk: {item: chance.randrange(4) for item in ITEMS} for part in self.sitting.parts()
        }
        self.to_come = []
        for pk, answers in self.given.items():
            self.to_come += [
                {"kind": "answer", "response": pk, "item": item, "value": value}
                for item, value in answers.items()
            ]
            self.to_come.append({"kind": "submit", "response": pk})
        self.outbox, self.made, self.acknowledged, self.outcomes = [], 0, 0, Counter()

    def tap(self, times=1):
        """Each takes one second, so a response's seconds count the taps that were applied."""
        for tap in self.to_come[self.made : self.made + times]:
            self.made += 1
            self.outbox.append(tap | {"number": self.made, "at": time.time(), "seconds": 1})

    def send(self):
        """One try. Returns the status, or the name of what broke the connection."""
        body = {"key": self.sitting.key, "page": "one", "sent_at": time.time(), "taps": self.outbox}
        try:
            outcome, content = ask(self.port, reverse("taps"), json.dumps(body), JSON)
        except (OSError, HTTPException) as error:
            outcome = type(error).__name__
        if outcome == 200:
            self.acknowledged = json.loads(content)["received"]
            self.outbox = [tap for tap in self.outbox if tap["number"] > self.acknowledged]
        self.outcomes[outcome] += 1
        return outcome

    def finish(self):
        self.tap(len(self.to_come))
        return self.send()

    def stored(self):
        """The number of the last tap that the database has."""
        return Sitting.objects.get(pk=self.sitting.pk).received.get("one", 0)

    def check(self):
        """Every answer is there, once, and scored. Returns how many."""
        assert (self.outbox, self.acknowledged) == ([], len(self.to_come))
        parts = list(self.sitting.responses.all())
        assert {part.pk: part.answers for part in parts} == self.given
        for part in parts:
            assert (part.status, part.seconds) == ("submitted", len(ITEMS) + 1)
            assert part.scores["total"]["value"] == sum(part.answers.values())
            entries = AuditEntry.objects.filter(patient_id=self.sitting.patient_id)
            assert entries.filter(action="response submitted", subject=f"response {part.pk}").get()
        return sum(len(part.answers) for part in parts)


def rows(codes, timepoint="baseline", day="2020-01-06"):
    """A file to import."""
    lines = [["patient", "timepoint", "date", *ITEMS]]
    for code in codes:
        chance = random.Random(code)
        lines.append([code, timepoint, day, *(str(chance.randrange(4)) for _ in ITEMS)])
    return "".join(",".join(line) + "\n" for line in lines)


def is_current(study, kind="dashboard"):
    analysis = study.analyses.filter(kind=kind, instrument_code="form-a").first()
    study.refresh_from_db()
    return analysis and analysis.revision == study.revision
