from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from exchange import tasks
from exchange.api import listing
from patients import responses, scores
from patients.events import move_event
from patients.models import Response
from tests.analytics.reporting import computed, rows
from tests.cast import BY, audited
from tests.exchange.api.program import faults
from tests.exchange.files import bring_in

LISTS = ["patients", "events", "visits", "responses", "scores"]


def test_pages_hold_each_record_once(study, hospital):
    bring_in(study, rows(7))
    found = hospital.every("studies/oral/scores/", page_size=3, instrument="mouth")
    assert [each["patient"] for each in found] == [f"N{n}" for n in range(7)]
    assert len(hospital.every("studies/oral/visits/", done="true")) == 7
    assert len(hospital.every("studies/oral/visits/", done="false")) == 14


@pytest.mark.slow
@pytest.mark.parametrize("kind", LISTS)
def test_a_longer_list_takes_no_more_queries(study, response, hospital, kind):
    def queries():
        hospital.read(f"studies/oral/{kind}/")
        with CaptureQueriesContext(connection) as made:
            hospital.read(f"studies/oral/{kind}/")
        return len(made)

    few = queries()
    bring_in(study, rows(20))
    assert queries() == few


@pytest.mark.slow
@pytest.mark.parametrize("many", [1, listing.MANY])
def test_changed_since_gives_what_any_kind_of_write_touched(
    study, patient, hospital, clock, monkeypatch, many
):
    monkeypatch.setattr(listing, "MANY", many)
    bring_in(study, rows(3))

    def changed_by(write):
        clock.shift(timedelta(minutes=5))
        since = timezone.now().isoformat()
        write()
        found = {k: hospital.every(f"studies/oral/{k}/", changed_since=since) for k in LISTS}
        return {kind: len(records) for kind, records in found.items() if records}

    response, day = Response.objects.first(), patient.site.day()
    assert changed_by(lambda: None) == {}
    assert changed_by(
        lambda: move_event(patient=patient, event="treatment_end", day=day, by=BY)
    ) == {"events": 1, "visits": 1}
    assert changed_by(
        lambda: responses.correct(response=response, changes={"dry": 3}, reason="Slip", by=BY)
    ) == {"responses": 1, "scores": 1}
    assert changed_by(scores.rescore_batch) == {"responses": 1, "scores": 1}
    assert (
        changed_by(lambda: responses.void(response=response, reason="Slip", by=BY))["responses"]
        == 1
    )


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ({"instrumnet": "mouth"}, "did you mean instrument?"),
        ({"changed_since": "yesterday"}, "valid date"),
        ({"status": "lost"}, "valid choice"),
    ],
)
def test_a_filter_that_cannot_be_applied_is_refused(hospital, query, message):
    (place,) = query
    assert message in faults(hospital.ask("GET", "studies/oral/responses/", query))[place]


def test_results_lead_to_the_reports_files(study, response, program):
    client = program("investigator")
    assert [each["files"] for each in client.read("studies/oral/results/")] == [{}, {}]
    computed(study)
    files = client.read("studies/oral/results/")[1]["files"]
    assert b"scores,baseline,total,,,mean,1.5" in client.ask("GET", files["csv"]).content
    assert client.get(files["pdf"], headers={"Accept": "application/pdf"}).content[:4] == b"%PDF"
    assert audited("report downloaded").count() == 2


def test_an_instrument_comes_with_its_whole_definition(hospital):
    assert {"mouth", "qlq-c30"} <= {each["code"] for each in hospital.read("instruments/")}
    assert len(hospital.read("instruments/qlq-c30/1/")["definition"]["items"]) == 30
    assert hospital.ask("GET", "instruments/qlq-c30/2/").status_code == 404


def test_an_export_is_asked_for_once_awaited_and_fetched(study, response, program):
    client, wanted = program("investigator"), {"instrument": "mouth", "days": True}
    asked, again = (client.ask("POST", "studies/oral/exports/", wanted, "k").json() for _ in "12")
    assert (asked["state"], asked["file"], again["id"]) == ("queued", None, asked["id"])
    path = f"studies/oral/exports/{asked['id']}/"
    assert client.ask("GET", path + "file/").status_code == 409
    tasks.run_job(asked["id"])
    assert b"P1,baseline" in client.ask("GET", client.read(path)["file"]).getvalue()
    assert audited("export downloaded").count() == len(client.every("studies/oral/exports/")) == 1
