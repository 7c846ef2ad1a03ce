"""What a study's audit trail shows of its members' accounts."""

import csv
import io

import pytest
from django.test import Client
from django.urls import reverse

from accounts import audit
from accounts.models import User
from studies import members
from tests.accounts.colleagues import (
    NEW,
    OTHER,
    add,
    change,
    choose_password,
    give_password,
    link_on,
    remove,
    set_up_second_factor,
    sign_in,
)
from tests.candor.commands import candor
from tests.cast import BY, audited, browser_of
from tests.exchange.api.program import Program

OUTSIDER = "outsider@example.org"


@pytest.fixture
def operator(signed_in):
    return signed_in("operator")


def trail(browser, study="oral", **query):
    reply = browser.get(reverse("audit-file", args=[study]), query)
    return list(csv.DictReader(io.StringIO(reply.getvalue().decode("utf-8-sig"))))


def sign_ins(browser, **options):
    return [row["actor"] for row in trail(browser, what="signed in", **options)]


@pytest.mark.slow
def test_a_monitor_sees_the_whole_life_of_a_members_account(operator, signed_in):
    browser = choose_password(link_on(add(operator)))
    sign_in(NEW, "a wrong guess")
    set_up_second_factor(browser)
    browser.post(reverse("tokens"), {"name": "R", "days": 30})
    change(operator, NEW, "remove-factor")
    choose_password(link_on(change(operator, NEW, "link")))
    change(operator, NEW, "link")
    change(operator, NEW, "close")
    remove(operator)
    monitor = signed_in("monitor")
    assert [row["action"] for row in trail(monitor, who=NEW)] == [
        *("role given", "invitation made", "account opened", "signed in", "sign-in refused"),
        *("second factor set up", "token made", "second factor removed"),
        *("invitation made", "password reset", "token revoked", "signed in"),
        *("invitation made", "account changed", "invitation withdrawn", "role taken"),
    ]
    assert "Change: closed" in monitor.get(reverse("audit", args=["oral"])).text


def test_only_the_time_of_membership_is_shown_and_it_stays_after_removal(
    staff, operator, signed_in
):
    give_password(staff["outsider"])
    for step in (add, remove, add, remove):
        sign_in(OUTSIDER)
        step(operator, OUTSIDER)
    sign_in(OUTSIDER)
    made = list(audited("signed in").order_by("pk").values_list("pk", flat=True))
    shown = [int(row["id"]) for row in trail(signed_in("monitor"), what="signed in")]
    assert shown == [made[1], made[3]]


def test_taking_one_of_two_roles_ends_nothing(staff, operator, signed_in):
    give_password(staff["outsider"])
    add(operator, OUTSIDER)
    add(operator, OUTSIDER, "clinician")
    remove(operator, OUTSIDER, role="monitor")
    sign_in(OUTSIDER)
    assert sign_ins(signed_in("monitor")) == [OUTSIDER]


def test_a_sites_monitor_sees_that_sites_members_and_another_study_sees_none(
    study, staff, neighbour
):
    la = study.sites.get(code="la")
    members.grant(study=study, user=staff["outsider"], role="monitor", site=la, by=BY)
    for who in ("coordinator", "elsewhere"):
        sign_in(give_password(staff[who]).email)
    assert sign_ins(browser_of(staff["outsider"])) == ["elsewhere@example.org"]
    assert sign_ins(browser_of(neighbour), study="next") == []


def test_what_a_member_does_to_other_accounts_is_not_the_studys_business(operator, signed_in):
    add(operator, "operator@example.org")
    change(operator, OUTSIDER, "close")
    operator.get(reverse("staff-audit-file"))
    monitor = signed_in("monitor")
    assert [row["action"] for row in trail(monitor, who="operator")] == ["role given"]


def test_an_invitation_says_for_whom_of_what_kind_and_who_got_the_link(operator, smtp):
    choose_password(link_on(add(operator)), OTHER)
    change(operator, NEW, "link")
    Client().post(reverse("forgotten"), {"email": NEW})
    candor("account", "reset", NEW)
    made = [entry.details for entry in audited("invitation made").order_by("pk")]
    assert [(each.get("account"), each.get("kind"), each.get("link")) for each in made] == [
        (NEW, "new account", "shown to operator@example.org"),
        (NEW, "password reset", "shown to operator@example.org"),
        (NEW, "password reset", "sent by e-mail"),
        (NEW, "password reset", "printed on the server"),
    ]


def test_entries_as_release_0_1_0_wrote_them_are_shown_with_their_account(study, staff, signed_in):
    """It named no account in them, and wrote the invitation just before the role."""
    user, by = User.objects.create(email=NEW), staff["administrator"]
    audit.note(by, "invitation made", user)
    members.grant(study=study, user=user, role="monitor", site=None, by=by)
    Program.of(user)
    monitor = signed_in("monitor")
    rows = trail(monitor, what="invitation made")
    assert [(row.get("account"), row["details"]) for row in rows] == [(NEW, "{}")]
    page = monitor.get(reverse("audit", args=["oral"]), {"what": "invitation"})
    assert f"Account: {NEW}" in page.text
