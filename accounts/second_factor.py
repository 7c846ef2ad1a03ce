"""A code from an authenticator app, asked after the password. django-otp checks it."""

from django.db import transaction
from django_otp.plugins.otp_totp.models import TOTPDevice

from accounts import audit
from accounts.models import Policy, User
from candor_base.refusal import Fault, Refusal

WRONG = Fault(
    "code", "That code is wrong, used already, or too soon after a wrong one. Try the next."
)


def is_required() -> bool:
    return Policy.objects.filter(needs_second_factor=True).exists()


def is_set_up(user: User) -> bool:
    return bool(TOTPDevice.objects.filter(user=user, confirmed=True).exists())


def pending_device(user: User) -> TOTPDevice:
    """Return the user's unconfirmed secret for the app, creating it if necessary."""
    waiting = TOTPDevice.objects.filter(user=user, confirmed=False)
    return waiting.first() or TOTPDevice.objects.create(user=user, confirmed=False)


def delete_pending_device(user: User) -> None:
    """Delete a secret that was shown and never confirmed, since someone else may have seen it."""
    TOTPDevice.objects.filter(user=user, confirmed=False).delete()


def confirm(*, code: str, by: User) -> None:
    with transaction.atomic():
        if is_right := _verify(by, code, confirmed=False):
            TOTPDevice.objects.filter(pk=pending_device(by).pk).update(confirmed=True)
            audit.record(by, "second factor set up", by)
    if not is_right:
        raise Refusal("Nothing was changed.", [WRONG])


def check(user: User, code: str) -> None:
    """Refuse a wrong code, after committing its count, which doubles the wait for the next try."""
    with transaction.atomic():
        if not (is_right := _verify(user, code, confirmed=True)):
            audit.record(audit.STRANGER, "wrong second factor given", user, account=user.email)
    if not is_right:
        raise Refusal("You are not signed in.", [WRONG])


@transaction.atomic
def remove(*, user: User, by: audit.Actor) -> None:
    TOTPDevice.objects.filter(user=user).delete()
    audit.record(by, "second factor removed", user, account=user.email)


@transaction.atomic
def require(*, of_everyone: bool, by: audit.Actor) -> None:
    policy, _ = Policy.objects.update_or_create(pk=1, defaults={"needs_second_factor": of_everyone})
    audit.record(by, "sign-in policy set", policy, needs_second_factor=of_everyone)


def _verify(user: User, code: str, *, confirmed: bool) -> bool:
    device = TOTPDevice.objects.select_for_update().filter(user=user, confirmed=confirmed).first()
    return bool(device and device.verify_token("".join(code.split())))
