import pytest
from django.urls import reverse

from accounts import invitations
from candor_base.refusal import Refusal
from studies import members
from studies.access import Ability, abilities
from tests.cast import BY, PROTOCOL, open_study

ADDRESS = "/studies/oral/members/"


def test_a_new_colleague_gets_a_link_and_a_known_one_does_not(study, signed_in):
    browser = signed_in("administrator")
    link = browser.post(ADDRESS, {"email": "New@example.org", "role": "monitor"}).context["link"]
    assert invitations.find(link.split("/")[-2]).user.memberships.get().role == "monitor"
    for _ in range(2):
        reply = browser.post(ADDRESS, {"email": "outsider@example.org", "role": "monitor"})
        assert reply.url == ADDRESS
    assert study.memberships.filter(user__email="outsider@example.org").count() == 1


def test_one_studys_administrator_gets_no_link_to_another_studys_invitee(study, staff):
    other = open_study(PROTOCOL.replace("code: oral", "code: other"))
    role = {"email": "new@example.org", "role": "coordinator", "site": None}
    members.add_member(study=other, **role, by=staff["operator"])
    with pytest.raises(Refusal, match="invited to another study"):
        members.add_member(study=study, **role, by=staff["administrator"])


def test_a_role_that_is_taken_closes_the_study_at_once(staff, signed_in):
    monitor, held = signed_in("monitor"), staff["monitor"].memberships.get()
    signed_in("administrator").post(reverse("remove-member", args=["oral", held.pk]))
    assert monitor.get(reverse("study", args=["oral"])).status_code == 404


def test_a_role_at_one_site_gives_nothing_at_another_nor_across_sites(study, staff):
    user, (lisbon, la) = staff["outsider"], study.sites.all()
    members.grant(study=study, user=user, role="administrator", site=lisbon, by=BY)
    lacking = {Ability.SEE_RESULTS, Ability.ANALYSE, Ability.MANAGE, Ability.EXPORT}
    assert abilities(user, study, lisbon) == set(Ability) - lacking
    assert abilities(user, study, la) == set()


def test_a_role_in_one_study_gives_nothing_in_another_at_the_same_site(staff):
    other = open_study(PROTOCOL.replace("code: oral", "code: other"))
    assert abilities(staff["administrator"], other) == set()
