"""Changing a password, and asking by e-mail to choose a new one."""

from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.urls import reverse

from accounts import api_tokens, audit, invitations, second_factor
from accounts.models import Mail, User
from candor_base.rate_limits import Allowance
from candor_base.refusal import Fault, Refusal

RESETS = Allowance("resets", most=3, seconds=3600)
CHANGES = Allowance("password-changes", most=10, seconds=900)
LETTER = """\
Someone asked to reset the password of your Candor account. To choose a new one, open this link
within an hour:

{link}

If it was not you, do nothing: your password stays as it is.
"""


@transaction.atomic
def change(*, present: str, password: str, by: User, revoke_tokens: bool = False) -> None:
    if not CHANGES.take(by.pk):
        raise Refusal("There have been too many tries. Wait 15 minutes.")
    if not by.check_password(present):
        raise Refusal("Nothing was changed.", [Fault("present", "That is not your password.")])
    by.set_password(password)
    by.save(update_fields=["password"])
    audit.record(by, "password changed", by)
    reason = "The password was changed."
    invitations.withdraw(by.invitations.all(), reason=reason, by=by)
    second_factor.delete_pending_device(by)
    if revoke_tokens:
        api_tokens.revoke_all(user=by, reason=reason, by=by)


@transaction.atomic
def mail_reset_link(email: str) -> None:
    """Queue a reset link, without revealing whether the account exists. Staff cannot read it."""
    open_accounts = User.objects.select_for_update(no_key=True).filter(is_active=True)
    user = open_accounts.filter(email=email.lower()).first()
    if user and user.has_usable_password() and settings.EMAIL_HOST and RESETS.take(user.pk):
        token = invitations.reset_link(user=user, lifetime=timedelta(hours=1), by=audit.STRANGER)
        body = LETTER.format(link=settings.URL + reverse("join", args=[token]))
        Mail.objects.create(to=user.email, subject="Choose a new Candor password", body=body)
