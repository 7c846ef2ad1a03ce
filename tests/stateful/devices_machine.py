"""Three patients, staff and two tablets act in any order, over a network and storage that fail."""

import itertools
import json
import sys
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime

import time_machine
from django.db import transaction
from django.test import Client
from django.urls import reverse
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from candor_base.refusal import Refusal
from patients.models import HeldAnswers, Sitting
from patients.tablet import held, sittings
from studies.creation import create_study
from studies.protocol import Protocol
from tests import cast
from tests.cast import BY
from tests.stateful.devices_ledger import SEVERE, Ledger, Tapped, mark_of

INSTRUMENT = f"""
code: marks
version: 1
title: Marks
languages: [en]
responses: {{mark: {{number: {{min: 0, max: 9999}}}}, note: {{text: {{max_length: 20000}}}}}}
items:
  - {{code: pain, response: mark, text: Pain}}
  - {{code: sore, response: mark, text: Sore}}
  - {{code: night, response: mark, show_if: sore > {SEVERE}, text: At night}}
  - {{code: note, response: note, text: Anything else}}
"""
PROTOCOL = f"""
code: devices
title: Devices
languages: [en]
sites: [{{code: lisbon, name: Lisbon, time_zone: Europe/Lisbon}}]
arms: [Photon]
required: {{marks: [pain]}}
alerts: [{{instrument: marks, item: pain, over: {SEVERE}}}]
timepoints:
  - {{code: baseline, phase: baseline, anchor: enrolled, at: 0 days, window: [0, 9],
     instruments: [marks]}}
"""
START = datetime(2027, 3, 10, 12, tzinfo=UTC)
PEOPLE = ["A", "B", "C"]

people = st.sampled_from(PEOPLE)
outcomes = st.sampled_from(["they hand it over unseen", "it arrives", "nothing"])
either_tablet = st.sampled_from([0, 1])
moves = st.lists(
    st.sampled_from([*["mild", "severe", "back"] * 3, "skip", "next", "next", "essay", "stop"]),
    min_size=1,
    max_size=5,
)
storage_faults = st.sampled_from(["broken", "dropped", "wiped", "mended"])
aftermaths = st.sampled_from(["no reload", "a reload at once", "a reload later"])
skews = st.sampled_from([600, -3600, 20, -20])
fates = st.sampled_from(["delivered", "lost", "reply lost", "delayed", "sign-in page"])
answers = st.lists(st.sampled_from(["mild", "severe"]), min_size=1, max_size=2)
starts = st.tuples(answers, storage_faults, answers, aftermaths)


@dataclass
class Tablet:
    bench: object
    browser: cast.Device
    holder: str = ""
    sitting: Sitting | None = None
    """The one on its screen."""
    is_released: bool = False
    was_released: bool = False
    is_broken: bool = False
    # Taps that only the page's memory has, unless the server does: see `Tapped.is_beyond_saving`.
    in_memory: list = field(default_factory=list)
    is_disk_lost: bool = False


def open_study():
    protocol = Protocol.from_yaml(PROTOCOL, name="devices.yaml")
    study = create_study(protocol=protocol, instruments=[cast.instrument(INSTRUMENT)], by=BY)
    for person in PEOPLE:
        cast.enrol(study, person)
    return study


class Devices(RuleBasedStateMachine):
    """One history, which is undone at its end."""

    def __init__(self, study, benches):
        super().__init__()
        self.study, self.benches = study, benches
        self.undo = ExitStack()
        self.clock = self.undo.enter_context(time_machine.travel(START, tick=False))
        self.undo.enter_context(transaction.atomic())
        self.undo.callback(transaction.set_rollback, True)
        self.ledger, self.marks, self.delayed = Ledger(), itertools.count(1), []
        self.tablets, self.clocks_agree = [], True

    @initialize(
        released=st.tuples(st.booleans(), st.booleans()),
        starts=st.tuples(starts, starts),
        hand_over=st.tuples(either_tablet, st.just("C"), outcomes, answers, st.just(0) | skews),
    )
    def hand_out_the_tablets(self, released, starts, hand_over):
        """Either may still have a page of release 0.1.0 open, from before an upgrade.

        Such a page is gone at the first reload, so each history begins with a fault of storage,
        and with the third patient being sent to a tablet that is in use.
        """
        for number, bench in enumerate(self.benches):
            bench("switchOn", START.timestamp() * 1000)
            browser = cast.Device.paired(self.study, name=f"Tablet {number}")
            self.tablets.append(Tablet(bench, browser, was_released=released[number]))
        for number, tablet in enumerate(self.tablets):
            self.staff_send(number, PEOPLE[number], then="nothing")
            self._load(tablet, released=tablet.was_released)
            self.storage_fails_between_taps(number, *starts[number])
        self.staff_send_and_the_patient_taps(*hand_over)

    # People

    @rule(which=either_tablet, person=people, then=outcomes, kinds=moves, skew=st.just(0) | skews)
    def staff_send_and_the_patient_taps(self, which, person, then, kinds, skew):
        self.staff_send(which, person, then)
        self.patient_taps(which, kinds, "lost" if skew else "delivered")
        if skew:
            self.clock_is_set(which, skew)

    @rule(which=either_tablet, person=people, then=outcomes)
    def staff_send(self, which, person, then):
        tablet, patient = self.tablets[which], self.study.patients.get(code=person)
        self._pass(3)
        try:
            sittings.send_to_tablet(patient=patient, tablet=tablet.browser.record, by=BY)
        except Refusal:  # they have finished
            return
        if then == "it arrives":
            self.tablet_follows_the_server(which)
        elif then == "they hand it over unseen":
            tablet.holder = person

    @rule(which=either_tablet, kinds=moves, fate=st.none() | fates)
    def patient_taps(self, which, kinds, fate):
        tablet = self.tablets[which]
        self._pass(2)
        chosen = [
            {"kind": kind, "value": str(next(self.marks) + SEVERE * (kind == "severe"))}
            for kind in kinds
        ]
        for entry in map(json.loads, tablet.bench("act", chosen)):
            is_own = tablet.holder == tablet.sitting.patient.code
            made = Tapped(tablet.holder, tablet.sitting.pk, entry["page"], entry["tap"], is_own)
            self.ledger.taps.append(made)
            if tablet.is_disk_lost:
                tablet.in_memory.append(made)
        if fate:
            self.tablet_sends(which, fate)

    @rule(which=either_tablet, before=moves, after=moves, fate=fates)
    def patient_moves_to_the_other_tablet(self, which, before, after, fate):
        self.patient_taps(which, before, "lost")
        self.staff_send(1 - which, self.tablets[which].holder, "it arrives")
        self.patient_taps(1 - which, after, fate)

    @rule(newest=st.booleans())
    def staff_review(self, newest):
        """They ask who had the tablet, and are told the truth."""
        self._pass(2)
        waiting = HeldAnswers.objects.filter(outcome="").order_by("-pk" if newest else "pk").first()
        if waiting is None:
            return None
        tappers, decision = self.ledger.who_tapped(waiting), {"reason": "Asked", "by": BY}
        following, response = waiting.next_sitting, waiting.response
        with suppress(Refusal):
            if tappers == {waiting.sitting.patient.code} and response.is_unfinished:
                self._note_overruled(waiting, response)
                return held.accept(held=waiting, **decision)
            if following and tappers == {following.patient.code}:
                self._note_overruled(waiting, held.response_of_next(waiting))
                held.give_to_next(held=waiting, **decision)
                return None
        return held.set_aside(held=waiting, **decision)

    # The network

    @rule(which=either_tablet, fate=fates)
    def tablet_sends(self, which, fate):
        self._pass(2)
        bench = self.tablets[which].bench
        if (body := bench("pulse")) is None:
            return
        reply = self._post(body) if fate in ("delivered", "reply lost") else None
        if fate == "delivered":
            bench("answer", reply.status_code, reply.text)
        elif fate == "sign-in page":
            bench("answer", 200, "<h1>Sign in to the Wi-Fi</h1>")
        else:
            bench("answer", None, None)
        if fate in ("delayed", "reply lost"):
            self.delayed.append(body)

    @rule(place=st.integers(0, 9), again=st.booleans())
    def an_old_request_arrives(self, place, again):
        self._pass(2)
        if self.delayed:
            place %= len(self.delayed)
            self._post(self.delayed[place] if again else self.delayed.pop(place))

    # The tablets

    @rule(which=either_tablet)
    def tablet_follows_the_server(self, which):
        """As main.js does, it leaves a page that is out of date, unless that would lose a tap."""
        tablet = self.tablets[which]
        current = tablet.browser.get(reverse("pulse")).json()["sitting"]
        if current == (tablet.sitting and tablet.sitting.pk):
            return
        tablet.bench("pulse")
        if not tablet.bench("isFragile"):
            tablet.in_memory.clear()
            self._load(tablet)

    @rule(which=either_tablet, kinds=st.just([]) | moves, fate=fates)
    def page_is_reloaded(self, which, kinds, fate):
        self._load(self.tablets[which])
        self.patient_taps(which, kinds, fate)

    @rule(which=either_tablet, before=moves, fault=storage_faults, after=moves, then=aftermaths)
    def storage_fails_between_taps(self, which, before, fault, after, then):
        self.patient_taps(which, before, "lost")
        self.storage_fails(which, fault)
        if then == "a reload at once":
            self._load(self.tablets[which])
        self.patient_taps(which, after, "lost" if then == "a reload later" else "delivered")
        if then == "a reload later":
            self._load(self.tablets[which])

    @rule(which=either_tablet, fault=storage_faults)
    def storage_fails(self, which, fault):
        tablet = self.tablets[which]
        if fault == "wiped" and (tablet.is_released or tablet.is_broken):
            return  # there would be no second copy
        tablet.bench("storage", fault)
        tablet.is_broken = {"broken": True, "mended": False}.get(fault, tablet.is_broken)
        if tablet.is_released:  # it never opens the store again
            tablet.is_disk_lost |= fault != "mended"
            return
        tablet.is_disk_lost = tablet.is_broken
        if fault in ("wiped", "mended"):
            self.tablet_sends(which, "lost")
            tablet.in_memory.clear()

    @rule(which=either_tablet, seconds=skews)
    def clock_is_set(self, which, seconds):
        tablet = self.tablets[which]
        if seconds > 0 and tablet.was_released:
            return  # a page of release 0.1.0 has no other clock, so its taps would seem older
        self.clocks_agree = False
        tablet.bench.tick(steady=0, device=seconds)

    @rule(seconds=st.sampled_from([30, 300]))
    def tablets_sleep(self, seconds):
        self.clock.shift(seconds)
        for tablet in self.tablets:
            tablet.bench.tick(steady=0, device=seconds)

    # What must hold

    @invariant()
    def nothing_is_wrong_yet(self):
        self.ledger.check_nothing_is_misfiled()
        self.ledger.check_nothing_is_submitted_without_the_patients_word()
        self.ledger.check_alerts_follow_the_answers()

    @invariant()
    def staff_are_told_of_no_sitting_that_is_not_on_its_tablet(self):
        shown = {tablet.browser.record.pk: tablet.sitting for tablet in self.tablets}
        for sitting in Sitting.objects.live():
            assert not sitting.is_fetched or shown[sitting.tablet_id] == sitting

    def teardown(self):
        with self.undo:
            if self.tablets and sys.exc_info()[0] is None:
                self._let_everything_arrive()
                self.nothing_is_wrong_yet()
                self.ledger.check_nothing_is_lost()
                self.ledger.check_no_submit_is_lost()

    def _let_everything_arrive(self):
        for which, tablet in enumerate(self.tablets):
            self.storage_fails(which, "mended")
            self._drain(which)
            if tablet.is_released:
                self._load(tablet)
                self._drain(which)
            assert tablet.bench("countUnsent") == 0, "the outbox is jammed"
        for body in self.delayed:
            self._post(body)

    def _drain(self, which):
        """Stops when the server has twice been sent the same taps to no effect."""
        tried = []
        while body := self.tablets[which].bench("pulse"):
            tried.append((sent := json.loads(body))["taps"] + [sent["page"]])
            if tried.count(tried[-1]) > 2:
                return
            self.tablet_sends(which, "delivered")

    def _load(self, tablet, released=False):
        """A patient who is asked who they are takes the tablet, and says so."""
        self._pass(1)
        for made in tablet.in_memory:
            made.is_beyond_saving = True
        shown = tablet.browser.screen()
        tablet.sitting = shown.context.get("sitting")
        if tablet.sitting:
            tablet.holder = tablet.sitting.patient.code
            if "parts" not in shown.context:
                tablet.browser.confirm(tablet.sitting)
                shown = tablet.browser.screen()
        tablet.is_released, tablet.in_memory, tablet.is_disk_lost = released, [], tablet.is_broken
        tablet.bench.load(shown.text, released=released)

    def _pass(self, seconds):
        self.clock.shift(seconds)
        for tablet in self.tablets:
            tablet.bench.tick(steady=seconds, device=seconds)

    def _post(self, body):
        return Client().post(reverse("taps"), body.encode(), "application/json")

    def _note_overruled(self, waiting, response):
        """With a wrong clock or an old page, staff cannot be told which answer is the newer."""
        if not self.clocks_agree or any(tablet.was_released for tablet in self.tablets):
            for item in waiting.answers.keys() & response.answers.keys():
                both = waiting.answers[item], response.answers[item]
                self.ledger.overruled |= set(map(mark_of, both))
