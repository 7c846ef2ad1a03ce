"""The backups that every later release must restore, and the facts that it must find in them."""

import hashlib
import json
from datetime import date
from importlib.metadata import version
from pathlib import Path

from django.core.serializers.json import DjangoJSONEncoder
from django_otp.plugins.otp_totp.models import TOTPDevice

from accounts import api_tokens
from accounts.audit import chain
from accounts.models import AuditEntry, User
from analytics.models import Rendering
from candor.operations.backups import making
from patients import responses, scores
from patients.events import move_event
from patients.home import links, reminders
from patients.models import Alert, Identity, Patient, Response, Tablet, Visit
from questionnaires.editor import drafts
from studies.models import Membership, Study
from tests import cast
from tests.analytics.reporting import frozen
from tests.cast import BY
from tests.exchange.files import ROWS, bring_in

FOLDER = Path(__file__).with_name("releases")
PASSWORD = "simulated and no secret"
NOTE = 'Melhor, 好多了 🙂 "quoted" \\ and\na second line'


def fill(*, with_report=True):
    """A little of everything, all simulated."""
    study = cast.open_study(cast.PROTOCOL + "alerts: [{instrument: mouth, item: pain, over: 80}]")
    staff = cast.appoint(study)
    staff["operator"].set_password(PASSWORD)
    staff["operator"].save()
    TOTPDevice.objects.create(user=staff["monitor"], name="Phone")
    api_tokens.issue(name="R", days=30, by=staff["investigator"])
    drafts.create(data=cast.instrument().to_data(), notes=["Copied"], by=BY)
    tablet = cast.Device.paired(study)
    first = cast.enrol(study, "007", name=cast.NAME, born=cast.BORN, email="z@patients.example")
    reminders.write_due()
    done = tablet.open_for(first).finish(**cast.ANSWERS | {"note": NOTE, "pain": 90})
    responses.correct(response=done, changes={"weight": 70.1}, reason="Misread", by=BY)
    scores.rescore_batch()
    move_event(patient=first, event="treatment_end", day=date(2031, 2, 28), by=BY)
    voided = tablet.open_for(second := cast.enrol(study, "1E5")).finish(dry=0, sore=0)
    responses.void(response=voided, reason="The wrong patient", by=BY)
    tablet.open_for(second).answer(dry=2)
    links.issue(patient=cast.enrol(study, "NA", site="la"), by=BY)
    bring_in(study, ROWS.replace("2027", "2020"))
    if with_report:
        frozen(study, by=staff["investigator"])
    chain.seal()
    return study


def facts(links=None):
    """What people would look for. A later release changes how this asks, and never what it gets."""

    def listed(records, fields):
        found = records.order_by("pk").values_list(*fields.split())
        return [[str(v) if isinstance(v, date) else v for v in row] for row in found]

    trail = AuditEntry.objects.exclude(position=None).order_by("position")[:links]
    found = {
        "staff": listed(User.objects, "email is_administrator"),
        "roles": listed(Membership.objects, "user__email role site__code"),
        "second factors": listed(TOTPDevice.objects, "user__email key"),
        "tablets": listed(Tablet.objects, "name token_hash"),
        "timepoints": {each.code: list(each.protocol.occasions) for each in Study.objects.all()},
        "patients": listed(Patient.objects, "code arm site__code consent_on"),
        "names": listed(Identity.objects, "patient__code name born email"),
        "visits": listed(Visit.objects, "patient__code timepoint opens closes done"),
        "responses": listed(Response.objects, "visit status mode answered_at answers"),
        "scores": [
            {scale: score["value"] for scale, score in (each.scores or {}).items()}
            for each in Response.objects.order_by("pk")
        ],
        "alerts": listed(Alert.objects, "response about finding"),
        "frozen": {
            each.format: hashlib.sha256(each.content).hexdigest()
            for each in Rendering.objects.exclude(frozen=None)
        },
        "trail": [[entry.action, entry.hash] for entry in trail],
    }
    return json.loads(json.dumps(found, cls=DjangoJSONEncoder))


def keep():
    fill()
    path = FOLDER / f"{version('candor-epro')}.backup"
    making.save(path)
    lines = (f"{json.dumps(name)}: {json.dumps(each)}" for name, each in facts().items())
    path.with_suffix(".json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
    print(f"Kept {path.name}, of {path.stat().st_size:,} bytes")
