"""Whoever is shown a password link can take the account, so that must gain them nothing."""

import pytest

from accounts import invitations
from accounts.models import User
from candor_base.refusal import Refusal
from tests.accounts.colleagues import (
    NEW,
    OTHER,
    add,
    change,
    choose_password,
    link_on,
    remove,
    works,
)
from tests.cast import browser_of

MANAGER, MONITOR = "administrator@example.org", "monitor@example.org"


@pytest.fixture
def manager(signed_in):
    """Administers the study, and nothing else."""
    return signed_in("administrator")


@pytest.fixture
def operator(signed_in):
    return signed_in("operator")


@pytest.mark.parametrize("role", ["monitor", "clinician"], ids=["again", "another role"])
def test_a_studys_administrator_gets_no_link_to_an_invited_installation_administrator(
    manager, operator, role
):
    link = link_on(add(operator))
    change(operator, NEW, "promote")
    page = add(manager, role=role)
    assert "/join/" not in page.text
    assert "Ask an administrator of the installation" in page.text
    assert User.objects.get(email=NEW).memberships.filter(role=role).exists()
    assert works(link)


def test_a_link_shown_earlier_stops_when_the_invitee_becomes_an_administrator(manager, operator):
    link = link_on(add(manager))
    page = change(operator, NEW, "promote")
    assert not works(link)
    assert "link no longer works" in page.text
    change(operator, NEW, "demote")
    assert not works(link)


def test_a_link_shown_earlier_stops_when_the_invitee_gets_a_role_in_another_study(
    manager, operator, neighbour
):
    link = link_on(add(manager))
    newer = link_on(add(operator, study="next"))
    assert (works(link), works(newer)) == (False, True)
    assert "/join/" not in add(manager).text
    assert works(newer)


def test_someone_who_manages_both_studies_gets_a_link_until_they_lose_one(
    manager, operator, neighbour
):
    add(operator, MANAGER, "administrator", study="next")
    add(manager, study="next")
    link = link_on(add(manager))
    assert works(link)
    remove(operator, MANAGER, study="next")
    assert not works(link)


def test_managing_one_site_of_the_other_study_is_not_enough(manager, operator, neighbour):
    site = neighbour.memberships.get().study.sites.first()
    add(operator, MANAGER, "administrator", study="next", site=site.pk)
    add(operator, study="next")
    assert "invited to another study" in add(manager).text


@pytest.mark.parametrize("how", ["removed", "closed"])
def test_a_link_stops_when_whoever_was_shown_it_leaves(manager, operator, how):
    link = link_on(add(manager))
    remove(operator, MANAGER) if how == "removed" else change(operator, MANAGER, "close")
    assert not works(link)


def test_a_reset_link_stops_when_whoever_was_shown_it_is_no_longer_an_administrator(
    manager, operator
):
    change(operator, MANAGER, "promote")
    link = link_on(change(manager, MONITOR, "link"))
    assert works(link)
    change(operator, MANAGER, "demote")
    assert not works(link)


def test_removing_an_invitees_last_role_stops_their_link(manager):
    add(manager, role="clinician")
    link = link_on(add(manager))
    remove(manager, role="clinician")
    assert works(link)
    page = remove(manager)
    assert not works(link)
    assert "invitation no longer works" in page.text
    assert works(link_on(add(manager)))
    assert not works(link)


def test_a_closed_invitee_gets_no_link_that_reopening_would_bring_to_life(manager, operator):
    add(manager)
    change(operator, NEW, "close")
    page = add(manager)
    assert "/join/" not in page.text
    assert "account is closed" in page.text


def test_whoever_gives_more_power_is_told_who_else_saw_the_link_that_was_used(
    manager, operator, neighbour
):
    choose_password(link_on(add(manager)))
    warning = f"a link that was shown to {MANAGER}"
    assert warning not in add(manager, role="clinician").text
    assert warning in add(browser_of(neighbour), study="next").text
    assert warning in change(operator, NEW, "promote").text
    choose_password(link_on(change(operator, NEW, "link")))
    assert "a link that was shown to" not in add(operator, role="clinician", study="next").text


@pytest.mark.parametrize("action", ["link", "remove-factor"])
def test_an_administrator_cannot_get_round_their_own_password_or_code(operator, action):
    page = change(operator, "operator@example.org", action)
    assert "/join/" not in page.text
    assert "Only another administrator" in page.text


def test_the_first_administrators_link_stops_once_there_is_an_administrator(db):
    token = invitations.invite_first_administrator()
    User.objects.create(email="ada@example.org", is_administrator=True)
    assert invitations.find(token) is None


def test_using_a_link_undoes_no_change_made_while_its_form_was_sent(operator):
    change(operator, MONITOR, "promote")
    found = invitations.find(link_on(change(operator, MONITOR, "link")).split("/")[-2])
    change(operator, MONITOR, "demote")
    invitations.accept(invitation=found, email=MONITOR, name="Mo", password=OTHER)
    assert not User.objects.get(email=MONITOR).is_administrator


def test_a_link_found_before_the_account_was_closed_does_not_reopen_it(operator):
    found = invitations.find(link_on(change(operator, MONITOR, "link")).split("/")[-2])
    change(operator, MONITOR, "close")
    with pytest.raises(Refusal):
        invitations.accept(invitation=found, email=MONITOR, name="Mo", password=OTHER)
    assert not User.objects.get(email=MONITOR).is_active
