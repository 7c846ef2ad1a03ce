"""The alerts and visits that release 0.1.0 left behind their records, after the upgrade."""

from datetime import timedelta

import pytest
from django.core.management import call_command
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from accounts.models import Mail
from patients.models import Alert, Patient
from patients.tasks import rescore_stale
from tests import cast
from tests.patients.course import PROTOCOL, day, enrol, key_in, visit


@pytest.mark.slow
@pytest.mark.django_db(transaction=True)
def test_a_worker_puts_them_right_and_sends_one_mail(clock):
    study = cast.open_study(PROTOCOL)
    staff = cast.appoint(study)
    for code in ("overlooked 1", "overlooked 2"):
        patient = enrol(study, code, start=-14)
        key_in(patient, "week-1", -7, dry=2)
        key_in(patient, "baseline", -14, dry=0)
    key_in(enrol(study, "corrected", start=-14), "baseline", -14, pain=99)
    key_in(enrol(study, "ended", start=-14), "week-2", 0, pain=99)
    enrol(study, "postponed", start=0)
    Mail.objects.update(state="sent")

    call_command("migrate", "patients", "0001", verbosity=0)
    try:
        model = MigrationLoader(connection).project_state(("patients", "0001_initial")).apps
        leave_behind(model.get_model, staff["clinician"].pk)
    finally:
        call_command("migrate", verbosity=0)
    clock.shift(timedelta(1))
    rescore_stale()

    opened = Alert.objects.open().values_list("response__visit__patient__code", flat=True)
    assert sorted(opened) == ["overlooked 1", "overlooked 2"]
    assert Mail.objects.get(state="queued").to == "clinician@example.org"
    taken_back = Alert.objects.filter(taken_back=True).order_by("pk")
    assert list(taken_back.values_list("note", "taken_back_because")) == [
        ("Phoned", "The record has changed since the alert was raised."),
        ("", "The response was voided."),
    ]
    ended, postponed = (Patient.objects.get(code=code) for code in ("ended", "postponed"))
    assert [visit(ended, at).status() for at in ("retest", "week-2", "week-3")] == ["cancelled"] * 3
    assert visit(ended, "week-1").missed_because == "refused"
    assert visit(postponed, "baseline").closes == day(10)
    assert visit(postponed, "baseline").status() == "upcoming"


def leave_behind(model, clinician):
    """Change the facts and nothing that follows from them, as release 0.1.0 did."""
    alerts, responses, visits, events = (
        model("patients", name).objects for name in ("Alert", "Response", "Visit", "Event")
    )
    alerts.filter(finding__contains="baseline").delete()
    corrected = responses.filter(visit__patient__code="corrected")
    corrected.update(answers={"pain": 5})
    alerts.filter(response__in=corrected).update(
        note="Phoned", acknowledged_at=timezone.now(), acknowledged_by=clinician
    )
    ended = visits.filter(patient__code="ended")
    responses.filter(visit__in=ended).update(status="void")
    ended.update(done=False, answered_on=None)
    ended.filter(timepoint__in=["week-1", "week-3"]).update(missed_because="refused")
    events.create(patient=ended[0].patient, name="treatment_end", day=day(-5))
    visits.filter(patient__code="postponed", timepoint="baseline").update(missed_because="too ill")
    events.filter(patient__code="postponed", name="treatment_start").update(day=day(10))
