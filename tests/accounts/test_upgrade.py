"""The links and failed mail of release 0.1.0, after the upgrade."""

from datetime import timedelta

import pytest
from django.core.management import call_command
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from accounts.audit import chain
from accounts.models import Invitation, Mail
from tests.cast import audited

RELEASED = [("accounts", "0001_initial"), ("studies", "0001_initial")]


@pytest.mark.slow
@pytest.mark.django_db(transaction=True)
def test_links_that_would_give_power_are_withdrawn_and_the_rest_go_on():
    call_command("migrate", "accounts", "0001", verbosity=0)
    try:
        fill(MigrationLoader(connection).project_state(RELEASED).apps.get_model)
    finally:
        call_command("migrate", verbosity=0)
    kept = dict(Invitation.objects.values_list("user__email", "shown_to__email"))
    assert kept == {"plain@x.example": "manager@x.example", "mailed@x.example": None}
    assert audited("invitation withdrawn").count() == 3
    assert Mail.objects.get().cause == "untrusted"
    chain.seal()
    assert list(chain.faults()) == []


def fill(model):
    own, other = (model("studies.Study").objects.create(code=code) for code in ("own", "other"))
    manager = model("accounts.User").objects.create(email="manager@x.example")
    manager.memberships.create(study=own, role="administrator")
    roles = {"plain": [own], "mailed": [other], "promoted": [own], "both": [own, other], "gone": []}
    for name, studies in roles.items():
        user = model("accounts.User").objects.create(
            email=f"{name}@x.example", password="!", is_administrator=name == "promoted"
        )
        for study in studies:
            user.memberships.create(study=study, role="monitor")
        user.invitations.create(token_hash=name, expires_at=timezone.now() + timedelta(days=1))
        model("accounts.AuditEntry").objects.create(
            actor="someone",
            user=None if name == "mailed" else manager,
            action="invitation made",
            subject=f"user {user.pk}",
        )
    model("accounts.Mail").objects.create(
        state="failed", failure="[SSL: CERTIFICATE_VERIFY_FAILED]"
    )
