"""The demo's members of staff: one for each role, in every study."""

import secrets

from django.contrib.auth.hashers import make_password
from django.db import transaction

from accounts import audit
from accounts.models import User
from studies import members
from studies.models import Role, Study

DEMO = audit.Agent("the demo")

WILL_FIND = {
    Role.COORDINATOR: "Sees who is due or was missed, and hands out questionnaires.",
    Role.INVESTIGATOR: "Reads each study’s results and report, and exports data. Sees no names.",
    Role.CLINICIAN: "Follows an alert to a patient’s scores over time.",
    Role.MONITOR: "Checks responses, results and the audit trail, and can change nothing.",
    Role.ADMINISTRATOR: "Creates studies from a protocol and gives colleagues their roles.",
}


def email_of(role: str) -> str:
    return f"{role}@demo.example"


@transaction.atomic
def appoint(studies: list[Study]) -> str:
    """Give a member of staff each role in every study. Return their shared, new password."""
    password = secrets.token_hex(8)
    hashed = make_password(password)
    for role in WILL_FIND:
        user = User.objects.create(
            email=email_of(role),
            name=f"Demo {role.label}",
            password=hashed,
            is_administrator=role == Role.ADMINISTRATOR,
        )
        audit.record(DEMO, "account made", user)
        for study in studies:
            exports = role in (Role.INVESTIGATOR, Role.ADMINISTRATOR)
            members.grant(study=study, user=user, role=role, site=None, may_export=exports, by=DEMO)
    return password
