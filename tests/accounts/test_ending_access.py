"""Closing, reopening and resetting, against sessions, tokens, links and half-finished sign-ins."""

from itertools import permutations

import pytest
from django.core.cache import cache
from django.db import transaction
from django.test import Client
from django.urls import reverse
from django_otp.plugins.otp_totp.models import TOTPDevice

from accounts.models import ApiToken, User
from tests.accounts.colleagues import (
    OTHER,
    PASSWORD,
    authenticator_code,
    change,
    choose_password,
    give_password,
    is_in,
    link_on,
    remove,
    set_up_second_factor,
    sign_in,
    works,
)
from tests.exchange.api.program import Program

EMAIL = "monitor@example.org"
NEW_PASSWORD = {"present": PASSWORD, "password": OTHER, "again": OTHER}


@pytest.fixture(autouse=True)
def monitor(staff):
    return give_password(staff["monitor"])


@pytest.fixture
def operator(signed_in):
    return signed_in("operator")


def is_served(program):
    return program.ask("GET", "studies/").status_code == 200


def reset(operator):
    return choose_password(link_on(change(operator, EMAIL, "link")))


def finishes_signing_in(browser):
    browser.post(reverse("give-code"), authenticator_code())
    return is_in(browser)


@pytest.mark.slow
def test_nothing_from_before_a_closure_or_a_reset_works_after_it_in_any_order(
    monitor, operator, clock
):
    """No old way in is tried until the end, since a try could itself end it."""

    def take(step):
        if step == "reset":
            if link := change(operator, EMAIL, "link").context.get("link"):
                choose_password(link)
        elif step == "remove":
            remove(operator, EMAIL)
        else:
            change(operator, EMAIL, step)

    set_up_second_factor(sign_in(EMAIL))
    clock.shift(30)
    steps = ["close", "reopen", "reset", "remove"]
    for order in [["close"], ["reset"], *permutations(steps)]:
        with transaction.atomic():
            cache.clear()
            session, half_way, program = Client(), sign_in(EMAIL), Program.of(monitor)
            session.force_login(monitor)
            link = link_on(change(operator, EMAIL, "link"))
            for step in (*order, "reopen"):
                take(step)
            alive = {
                "session": is_in(session),
                "half-finished sign-in": finishes_signing_in(half_way),
                "token": is_served(program),
                "link": works(link),
            }
            assert [name for name in alive if alive[name]] == [], order
            transaction.set_rollback(True)


def test_an_account_that_release_0_1_0_closed_is_reopened_with_nothing_alive(monitor, operator):
    session, program = sign_in(EMAIL), Program.of(monitor)
    link = link_on(change(operator, EMAIL, "link"))
    User.objects.filter(pk=monitor.pk).update(is_active=False)
    change(operator, EMAIL, "reopen")
    assert [is_in(session), is_served(program), works(link)] == [False] * 3
    assert is_in(sign_in(EMAIL))


def test_closing_and_reopening_say_what_happened_and_touch_nobody_else(
    monitor, operator, staff, signed_in
):
    colleague, theirs = signed_in("clinician"), Program.of(staff["clinician"])
    Program.of(monitor), Program.of(monitor)
    assert "2 API tokens are revoked" in change(operator, EMAIL, "close").text
    assert "API tokens do not work" in change(operator, EMAIL, "reopen").text
    assert is_in(colleague)
    assert is_served(theirs)


def test_reopening_an_open_account_ends_nothing(monitor, operator):
    session, program = sign_in(EMAIL), Program.of(monitor)
    change(operator, EMAIL, "reopen")
    assert is_in(session)
    assert is_served(program)


@pytest.mark.parametrize("how", ["reset", "changed"])
def test_a_sign_in_begun_with_the_old_password_does_not_finish(operator, clock, how):
    set_up_second_factor(own := sign_in(EMAIL))
    clock.shift(30)
    half_way = sign_in(EMAIL)
    reset(operator) if how == "reset" else own.post(reverse("account"), NEW_PASSWORD)
    assert not finishes_signing_in(half_way)
    assert finishes_signing_in(sign_in(EMAIL, OTHER))


def test_a_sign_in_that_waits_for_a_removed_second_factor_starts_again(operator):
    set_up_second_factor(sign_in(EMAIL))
    half_way = sign_in(EMAIL)
    change(operator, EMAIL, "remove-factor")
    assert "Sign in again" in half_way.get(reverse("give-code"), follow=True).text


def test_a_reset_revokes_tokens_and_says_so_before_and_after(monitor, operator):
    program, link = Program.of(monitor), link_on(change(operator, EMAIL, "link"))
    assert "revokes your 1 API token" in Client().get(link).text
    assert is_served(program)
    assert "1 API token is revoked" in choose_password(link).page.text
    assert not is_served(program)


def test_a_reset_forgets_a_second_factors_key_that_an_old_session_was_shown(operator):
    seen = sign_in(EMAIL).get(reverse("set-up-second-factor")).context["secret"]
    assert reset(operator).get(reverse("set-up-second-factor")).context["secret"] != seen


@pytest.mark.parametrize(
    ("ticked", "words"),
    [({}, "1 API token still works"), ({"revoke_tokens": "on"}, "1 API token is revoked")],
)
def test_changing_a_password_keeps_or_revokes_tokens_as_asked(monitor, ticked, words):
    program, browser = Program.of(monitor), sign_in(EMAIL)
    assert words in browser.post(reverse("account"), NEW_PASSWORD | ticked, follow=True).text
    assert is_served(program) == (not ticked)
    assert is_in(browser)


def change_account_before_the_view(get_response):
    """A middleware that plays a colleague's request, which lands once the session is checked."""

    def middleware(request):
        if meanwhile := request.META.get("meanwhile"):
            User.objects.filter(pk=request.user.pk).update(**meanwhile)
        return get_response(request)

    return middleware


@pytest.mark.parametrize("route", ["tokens", "account", "set-up-second-factor"])
@pytest.mark.parametrize("meanwhile", [{"password": "reset"}, {"is_active": False}])
def test_a_request_under_way_during_a_reset_or_closure_leaves_no_way_in(
    monitor, settings, route, meanwhile
):
    settings.MIDDLEWARE = [*settings.MIDDLEWARE, f"{__name__}.change_account_before_the_view"]
    browser = sign_in(EMAIL)
    browser.get(reverse("set-up-second-factor"))
    form = NEW_PASSWORD | authenticator_code() | {"name": "R", "days": 30}
    assert browser.post(reverse(route), form, meanwhile=meanwhile).status_code == 403
    assert not ApiToken.objects.exists()
    assert not TOTPDevice.objects.filter(confirmed=True).exists()
    assert not User.objects.get(pk=monitor.pk).check_password(OTHER)


def test_members_shows_a_closed_account(operator, signed_in):
    def page():
        return signed_in("administrator").get(reverse("members", args=["oral"])).text

    assert "Closed" not in page()
    change(operator, EMAIL, "close")
    assert page().count(">Closed<") == 1


def test_removing_a_member_says_what_becomes_of_their_tokens(monitor, operator):
    program = Program.of(monitor)
    assert "API tokens no longer reach this study" in remove(operator, EMAIL).text
    assert program.ask("GET", "studies/oral/").status_code == 404
