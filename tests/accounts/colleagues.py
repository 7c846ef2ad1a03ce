"""What staff do to their own and each other's accounts, through the pages."""

from django.test import Client
from django.urls import reverse
from django_otp.oath import totp
from django_otp.plugins.otp_totp.models import TOTPDevice

from accounts.models import User

PASSWORD, OTHER = "four plain words together", "five other words after that"
NEW = "new@example.org"


def give_password(user):
    user.name = "A colleague"
    user.set_password(PASSWORD)
    user.save()
    return user


def sign_in(email, password=PASSWORD):
    browser = Client()
    browser.post(reverse("sign-in"), {"username": email, "password": password})
    return browser


def is_in(browser):
    return browser.get(reverse("studies")).status_code == 200


def choose_password(link, password=OTHER):
    """Returns the browser, whose `page` is the one that it ends on."""
    browser, form = Client(), {"name": "Mo", "password": password, "again": password}
    browser.page = browser.post(link, form, follow=True)
    return browser


def works(link):
    return Client().get(link).status_code == 200


def authenticator_code():
    return {"code": f"{totp(TOTPDevice.objects.get().bin_key):06}"}


def set_up_second_factor(browser):
    browser.get(reverse("set-up-second-factor"))
    browser.post(reverse("set-up-second-factor"), authenticator_code())


def add(browser, email=NEW, role="monitor", study="oral", **more):
    form = {"email": email, "role": role, **more}
    return browser.post(reverse("members", args=[study]), form, follow=True)


def remove(browser, email=NEW, study="oral", **which):
    held = User.objects.get(email=email).memberships.get(study__code=study, **which)
    return browser.post(reverse("remove-member", args=[study, held.pk]), follow=True)


def change(browser, email, action):
    address = reverse("change-account", args=[User.objects.get(email=email).pk])
    return browser.post(address, {"action": action}, follow=True)


def link_on(page):
    return page.context["link"]
