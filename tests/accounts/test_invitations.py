import pytest
from django.test import Client
from django.urls import reverse

from accounts import invitations
from accounts.models import Invitation, User
from candor_base.refusal import Refusal
from tests.cast import BY, audited

pytestmark = pytest.mark.django_db

PASSWORD = "orchard lantern seven"


def join(client, token, **changes):
    form = {"name": "Ada", "email": "Ada@Example.org", "password": PASSWORD, "again": PASSWORD}
    return client.post(reverse("join", args=[token]), form | changes)


def test_the_first_administrators_link_works_once(client):
    token = invitations.invite_first_administrator()
    assert token not in str(Invitation.objects.values().get())
    join(client, token)
    assert client.get(reverse("new-study")).status_code == 200
    assert join(Client(), token, email="eve@example.org").status_code == 404
    assert [user.email for user in User.objects.all()] == ["ada@example.org"]
    assert invitations.invite_first_administrator() is None


def test_a_link_opened_in_two_browsers_makes_one_account():
    token = invitations.invite_first_administrator()
    first, second = invitations.find(token), invitations.find(token)
    invitations.accept(invitation=first, email="a@example.org", name="A", password=PASSWORD)
    with pytest.raises(Refusal, match="used already"):
        invitations.accept(invitation=second, email="b@example.org", name="B", password=PASSWORD)


def test_a_link_is_replaced_by_the_next_and_expires(client, clock):
    replaced, token = (invitations.invite_first_administrator() for _ in range(2))
    assert join(client, replaced).status_code == 404
    clock.shift(invitations.LIFETIME)
    assert join(client, token).status_code == 404


@pytest.mark.parametrize("changes", [{"password": "short", "again": "short"}, {"again": "other"}])
def test_a_weak_or_mistyped_password_does_not_use_up_the_link(client, changes):
    token = invitations.invite_first_administrator()
    assert join(client, token, **changes).context["form"].errors
    assert join(client, token).status_code == 302


def test_a_colleague_keeps_the_address_invited_and_administers_nothing(client):
    _, token = invitations.invite(email="Bo@example.org", by=BY)
    join(client, token)
    user = User.objects.get()
    assert (user.email, user.is_administrator) == ("bo@example.org", False)
    assert invitations.invite(email="bo@example.org", by=BY) == (user, None)


def test_signing_in_takes_the_address_in_any_case_and_is_audited(client):
    join(Client(), invitations.invite_first_administrator())
    form = {"username": "ADA@example.org", "password": PASSWORD}
    assert "do not match" in client.post(reverse("sign-in"), form | {"password": "wrong"}).text
    assert client.post(reverse("sign-in"), form).url == reverse("home")
    client.post(reverse("sign-out"))
    assert client.get(reverse("studies")).status_code == 302
    assert (audited("signed in").count(), audited("signed out").count()) == (2, 1)
