from datetime import date

import pytest
from django.urls import reverse

from accounts import audit
from accounts.audit.words import as_text
from patients import details
from studies.templatetags.clinic import date_range
from studies.windows import Window
from tests.cast import BY


@pytest.mark.parametrize(
    ("stored", "shown"),
    [
        ({"administrator": False}, "Administrator: no"),
        ({"before": False, "after": True}, "Changed: from no to yes"),
        (
            {"before": ["", None], "after": ["died", "2027-03-02"]},
            "Changed: from none to died, 2 Mar 2027",
        ),
        (
            {"before": {"arm": "A", "age": 0}, "after": {"arm": "A", "age": 61.0}},
            "Age: from 0 to 61",
        ),
        ({"name": "2027-99-99"}, "Name: 2027-99-99"),
    ],
)
def test_stored_details_are_shown_in_words(stored, shown):
    assert as_text(stored) == shown


def test_the_trail_names_fields_by_their_labels_and_finds_an_action_by_its_words(
    patient, signed_in
):
    wanted = {"code": "Z9", "language": "pt"}
    details.edit(
        patient=patient, seen=details.current_details(patient), wanted=wanted, reason="", by=BY
    )
    monitor, address = signed_in("monitor"), reverse("audit", args=[patient.study.code])
    page = monitor.get(address).text
    assert "Language: from English to Portuguese" in page
    assert "Changed: Participant ID, Language" in page
    audit.note(BY, "sitting ended", patient)
    found = monitor.get(address, {"what": "session on"}).context["page"]
    assert [entry.action for entry in found] == ["sitting ended"]


def test_a_range_of_dates_shows_both_years_only_if_they_differ():
    assert date_range(Window(*[date(2027, 3, day) for day in (1, 2, 3)])) == "1 Mar to 3 Mar 2027"
    across = Window(date(2026, 12, 28), date(2027, 1, 1), date(2027, 1, 4))
    assert date_range(across) == "28 Dec 2026 to 4 Jan 2027"
