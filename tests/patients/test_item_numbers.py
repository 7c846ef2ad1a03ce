"""An item has one number and one wording on every page that staff or patients see."""

import re

import pytest
from django.urls import reverse
from django.utils.html import strip_tags

from patients.forms.answers import AnswerField
from patients.models import Response
from questionnaires import library
from questionnaires.definition import Instrument
from studies import placeholders
from studies.creation import create_study
from studies.protocol import Protocol
from tests import cast

PROTOCOL = """
code: neck
title: Head and neck
languages: [en]
sites:
  - {code: lisbon, name: Lisbon, time_zone: Europe/Lisbon}
  - {code: la, name: Los Angeles, time_zone: America/Los_Angeles}
arms: [Photon]
required: {qlq-hn35: [q31]}
alerts: [{instrument: qlq-hn35, item: q32, answers: [4]}]
timepoints:
  - {code: baseline, phase: baseline, anchor: enrolled, at: 0 days, window: [0, 2],
     instruments: [qlq-hn35]}
"""
JAW = "32. How much did your jawbone ache?"


@pytest.fixture
def study(db, clock):
    protocol = Protocol.from_yaml(PROTOCOL.encode(), name="neck.yaml")
    study = create_study(protocol=protocol, instruments=[], by=cast.BY)
    placeholders.acknowledge(study=study, versions=list(study.versions.all()), by=cast.BY)
    study.forget()
    return study


@pytest.fixture
def read(signed_in):
    browser = signed_in("administrator")

    def words_on(route, *args):
        html = browser.get(reverse(route, args=args)).text.replace("</th><td>", ". ")
        return " ".join(strip_tags(html).split())

    return words_on


@pytest.fixture
def keyed(patient, signed_in):
    answers = {f"item-q{n}": 1 for n in range(31, 66)} | {"item-q32": 4, "item-q40": ""}
    address = reverse("key-in", args=[patient.visits.get().pk, "qlq-hn35", "paper"])
    signed_in("coordinator").post(address, {"day": "2027-03-10", "language": "en", **answers})
    return Response.objects.get()


def test_paper_keying_correcting_and_the_response_number_and_word_each_item_alike(keyed, read):
    pages = [
        read("paper", keyed.visit_id),
        read("key-in", keyed.visit_id, "qlq-hn35", "paper"),
        read("correct", keyed.pk),
        read("response", keyed.pk),
    ]
    for number, item in enumerate(library.builtin("qlq-hn35").items, 31):
        question = re.escape(item.text["en"])
        found = [set(re.findall(rf"([0-9]+)\. {question}", page)) for page in pages]
        assert found == [{str(number)}] * 4
    assert not any("q32" in page for page in pages)


def test_an_option_has_the_same_key_on_paper_and_in_a_correction():
    instrument = cast.instrument(cast.INSTRUMENT.replace("value: 3,", "value: 99,"))
    field = AnswerField(instrument, instrument.item["dry"])
    assert field.widget.choices[1:] == [
        (0, "1: Never"),
        (1, "2: Seldom"),
        (2, "3: Often"),
        (99, "4: Always"),
    ]


def test_a_skipped_item_is_listed_by_its_number(page, read):
    page.answer(q31=1, q32=None, q33=1)
    assert "Skipped question 32" in read("today")


def test_alerts_history_and_the_protocol_use_that_number(keyed, read, signed_in):
    patient = keyed.visit.patient
    for page in (read("alerts"), read("patient", patient.pk), read("protocol", "neck")):
        assert f"{JAW} Very much" in page
    change = {"item-q33": 2, "initial-item-q33": 1, "reason": "Misread"}
    signed_in("coordinator").post(reverse("correct", args=[keyed.pk]), change)
    for page in (read("response", keyed.pk), read("history", patient.pk), read("audit", "neck")):
        assert "Question 33: from Not at all (1) to A little (2)" in page
        assert "q33" not in page
    assert JAW in read("history", patient.pk)


@pytest.mark.parametrize(
    ("codes", "numbers"),
    [
        ("q1 q2 q5", "1 2 5"),
        ("phq9_01 phq9_02 phq9_02a", "1 2 2a"),
        ("q31 q32 comment", "31 32 33"),
        ("gp1 gp2 hn1", "GP1 GP2 HN1"),
        ("dry sore night2", "1 2 3"),
        ("q1 q01 q2", "1 2 3"),
        ("dryness1 soreness1", "1 2"),
    ],
)
def test_a_number_comes_from_the_code_where_that_tells_items_apart(codes, numbers):
    items = [{"code": code, "response": "amount", "text": "Why?"} for code in codes.split()]
    instrument = Instrument.model_validate(
        cast.instrument().to_data() | {"items": items, "scales": []}
    )
    assert [instrument.number(code) for code in codes.split()] == numbers.split()
