import logging
import re
from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.test import Client
from django.urls import reverse
from django_otp.oath import totp
from django_otp.plugins.otp_totp.models import TOTPDevice
from rest_framework.throttling import UserRateThrottle

from accounts import mail
from accounts.models import Mail
from config.logs import RedactingFormatter
from patients.tablet import code_limits, sittings
from tests.candor.commands import candor
from tests.cast import BY, Device, audited
from tests.exchange.api.program import Program

PASSWORD, OTHER = "four plain words together", "five other words after that"
EMAIL = "monitor@example.org"


@pytest.fixture(autouse=True)
def passwords(staff):
    for user in staff.values():
        user.name = "A colleague"
        user.set_password(PASSWORD)
        user.save()


def sign_in(email=EMAIL, password=PASSWORD):
    browser = Client()
    browser.reply = browser.post("/sign-in/", {"username": email, "password": password})
    return browser


def is_in(browser, **options):
    return browser.get("/studies/", **options).status_code == 200


def choose(link, password=OTHER):
    browser = Client()
    browser.post(link, {"name": "Mo", "password": password, "again": password})
    return browser


def code():
    return {"code": f"{totp(TOTPDevice.objects.get().bin_key):06}"}


def test_wrong_passwords_lock_that_account_for_a_while_and_no_other_at_the_address(clock):
    for spelling in (EMAIL, EMAIL.upper(), f" {EMAIL}", EMAIL.replace("m", "ｍ"), EMAIL) * 2:
        sign_in(spelling, "a guess")
    locked = sign_in()
    assert (is_in(locked), locked.reply.status_code) == (False, 429)
    assert "This account is locked" in locked.reply.text
    assert is_in(sign_in("clinician@example.org"))
    assert audited("sign-in refused").filter(details__account=EMAIL).exists()
    clock.shift(timedelta(minutes=16))
    assert is_in(sign_in())


def test_a_forgotten_password_is_reset_by_mail_once_which_signs_other_devices_out(smtp):
    old = sign_in()
    replies = [Client().post(reverse("forgotten"), {"email": e}) for e in (EMAIL, "no@example.org")]
    assert all("If that address has an account" in reply.text for reply in replies)
    mail.send_waiting()
    (letter,) = smtp.received
    link = re.search(r"/join/\S+", letter.get_content())[0]
    assert link not in Mail.objects.get().body
    assert is_in(choose(link))
    assert not is_in(choose(link, "a third and last password"))
    assert [is_in(b) for b in (old, sign_in(), sign_in(password=OTHER))] == [False, False, True]


def test_reset_links_are_few_expire_and_are_in_no_outbox(smtp, signed_in, clock):
    for _ in range(5):
        Client().post(reverse("forgotten"), {"email": EMAIL})
    assert Mail.objects.count() == 3
    assert "/join/" not in signed_in("administrator").get(reverse("outbox")).text
    clock.shift(timedelta(minutes=61))
    assert not is_in(choose(re.search(r"/join/\S+", Mail.objects.first().body)[0]))


def test_changing_a_password_takes_the_present_one():
    browser, new = sign_in(), {"password": OTHER, "again": OTHER}
    assert "not your password" in browser.post("/account/", new | {"present": OTHER}).text
    browser.post("/account/", new | {"present": PASSWORD})
    assert [is_in(b) for b in (browser, sign_in(), sign_in(password=OTHER))] == [True, False, True]


@pytest.fixture
def with_app(clock):
    browser = sign_in()
    browser.get(reverse("set-up-second-factor"))
    browser.post(reverse("set-up-second-factor"), code())
    clock.shift(30)
    return browser


def test_with_a_second_factor_a_password_is_not_enough_and_a_code_works_once(with_app, clock):
    first, second = sign_in(), sign_in()
    assert not is_in(first)
    first.post(reverse("give-code"), code())
    second.post(reverse("give-code"), code())
    assert [is_in(first), is_in(second)] == [True, False]
    clock.shift(timedelta(minutes=6))
    second.post(reverse("give-code"), code())
    assert not is_in(second)


def test_guessing_a_code_slows_down(with_app, clock):
    browser = sign_in()
    for wait in (1, 2, 4, 8, 16, 32, 0):
        browser.post(reverse("give-code"), {"code": "x"})
        clock.shift(wait)
    clock.shift(30)
    browser.post(reverse("give-code"), code())
    assert not is_in(browser)
    clock.shift(35)
    browser.post(reverse("give-code"), code())
    assert is_in(browser)


def test_a_reset_link_does_not_get_round_the_second_factor_but_the_server_can(with_app):
    assert not is_in(choose(candor("account", "reset", EMAIL).stdout.strip()))
    assert is_in(choose(candor("account", "reset", EMAIL, "--second-factor").stdout.strip()))


def test_once_required_a_second_factor_must_be_set_up_before_anything_else(signed_in):
    browser = sign_in()
    signed_in("operator").post(reverse("set-policy"), {"require": ""})
    for page in ("/studies/", "/account/tokens/"):
        assert browser.get(page).url == reverse("set-up-second-factor")
    browser.get(reverse("set-up-second-factor"))
    assert "is wrong" in browser.post(reverse("set-up-second-factor"), {"code": "x"}).text
    assert not is_in(browser)
    TOTPDevice.objects.get().throttle_reset()
    browser.post(reverse("set-up-second-factor"), code())
    assert is_in(browser)


def test_an_idle_user_is_signed_out_though_their_page_refreshes_itself(clock):
    idle, busy = sign_in(), sign_in()
    for is_still_in in (True, False):
        clock.shift(timedelta(minutes=20))
        assert is_in(idle, headers={"HX-Request": "true"}) == is_still_in
        assert is_in(busy)
    assert audited("signed out").get().reason == "idle"


def test_an_administrator_closes_an_account_but_never_their_own(staff, signed_in):
    browser, operator = sign_in(), signed_in("operator")
    link = operator.post(f"/staff/{staff['monitor'].pk}/", {"action": "link"}).context["link"]
    for who in ("monitor", "operator"):
        operator.post(f"/staff/{staff[who].pk}/", {"action": "close"})
    assert [is_in(b) for b in (browser, sign_in(), choose(link), operator)] == [False] * 3 + [True]


def test_one_persons_wrong_codes_lock_nobody_else_out(patient, tablet, clock):
    guesser, neighbour = Device(), Device()
    guesser.screen()
    for _ in range(code_limits.OF_DEVICE.most):
        assert "does not work" in guesser.enter("AAAA-AAAA").text
    good = sittings.issue_code(patient=patient, by=BY)
    assert guesser.enter(good).status_code == 429
    neighbour.screen()
    neighbour.enter(good)
    assert neighbour.showing() == "confirm"
    clock.shift(code_limits.OF_DEVICE.seconds)
    assert guesser.enter("AAAA-AAAA").status_code == 200


def test_a_program_that_poses_as_many_browsers_is_stopped_and_tablets_are_not(patient, tablet):
    for _ in range(code_limits.OF_ADDRESS.most - 1):
        code_limits.OF_ADDRESS.take("127.0.0.1")
    assert [Device().enter("AAAA-AAAA").status_code for _ in range(2)] == [200, 429]
    tablet.enter(sittings.issue_code(patient=patient, by=BY))
    assert tablet.showing() == "confirm"


def test_the_api_slows_one_runaway_user_alone(staff, clock):
    for _ in range(1200):
        assert UserRateThrottle().allow_request(SimpleNamespace(user=staff["monitor"]), None)
    reply = Program.of(staff["monitor"]).ask("GET", "studies/")
    assert (reply.status_code, reply["Retry-After"]) == (429, "60")
    assert Program.of(staff["clinician"]).read("studies/")


def test_secret_addresses_stay_out_of_logs_and_referrers(client):
    for address in ("/join/s3cr-et_/", "/my/s3cr-et_/", "/answer/?code=s3cr-et_"):
        record = logging.makeLogRecord({"msg": "Internal Server Error: %s", "args": (address,)})
        assert "s3cr" not in RedactingFormatter().format(record)
        assert client.get(address)["Referrer-Policy"] == "strict-origin"
