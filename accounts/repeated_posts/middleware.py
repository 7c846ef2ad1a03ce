"""Carrying out the first request of a staff form, and answering its repeats."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.db import Error, connection
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils import timezone

from accounts.middleware import View
from accounts.models import AuditEntry, SentForm
from accounts.repeated_posts.claims import Claim
from accounts.repeated_posts.replies import Reply
from accounts.repeated_posts.tags import KEY

BEFORE_SIGN_IN = {"sign-in", "give-code", "forgotten", "join"}
"""The routes of staff forms that need no sign-in. Patients' routes have guards of their own."""
DOUBLE_CLICK = timedelta(seconds=10)
"""A repeat within this time of the first is not remarked on."""
COOKIES_KEPT = timedelta(minutes=1)
WRITE = re.compile(r'\s*(?:INSERT(?: OR IGNORE)? INTO|UPDATE|DELETE FROM) "?(\w+)', re.IGNORECASE)
BOOKKEEPING = {"django_session", AuditEntry._meta.db_table, SentForm._meta.db_table}
"""Tables that a request writes to even when it only shows a page."""


@dataclass
class Attempt:
    claim: Claim | None = None
    """Set if it is the first of its form."""
    user: int | None = None
    session: str | None = None
    has_written: bool = False
    cookies: list[str] = field(default_factory=list)
    """Those of the first reply, if it is a repeat."""

    def watch(self, execute: Any, sql: str, *rest: Any) -> Any:
        if self.claim and (write := WRITE.match(sql)) and write[1] not in BOOKKEEPING:
            self.has_written = True
        return execute(sql, *rest)


class FormsTakeEffectOnce:
    """Carries out a form once, and gives each repeat the first reply.

    It comes before the session's middleware, so that the reply it keeps has all its cookies: a
    browser drops the reply to the first of two clicks. A POST without a key, such as a program's,
    is carried out each time.
    """

    def __init__(self, get_response: View) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        # htmx posts only to refresh a part of a page, and sends one form again and again to do so.
        if request.method != "POST" or "HX-Request" in request.headers:
            return self.get_response(request)
        attempt = request.META[__name__] = Attempt()
        with connection.execute_wrapper(attempt.watch):
            response = self.get_response(request)
        for cookie in attempt.cookies:
            response.cookies.load(cookie)
        if attempt.claim:
            with suppress(Error):  # the database is away: a repeat is told that the end is unknown
                _record_outcome(attempt, attempt.claim, response)
        return response

    def process_view(self, request: HttpRequest, view: Any, *_: Any) -> HttpResponseBase | None:
        attempt: Attempt | None = request.META.get(__name__)
        needs_sign_in = getattr(view, "login_required", True)
        route = request.resolver_match and request.resolver_match.url_name
        if attempt is None or not (needs_sign_in or route in BEFORE_SIGN_IN):
            return None
        if not request.POST.get(KEY):
            return None
        claim, attempt.user = Claim.of(request), request.user.pk
        attempt.session = request.COOKIES.get(settings.SESSION_COOKIE_NAME)
        # The first click may have signed its user out, to hand this device to a patient.
        is_shut_out = needs_sign_in and not request.user.is_authenticated
        first = claim.wait() if is_shut_out else claim.take()
        if first is None:
            attempt.claim = None if is_shut_out else claim
            return None
        request.session.modified = False  # it was read before the first request had saved it
        reply = claim.reply_to(first)
        if reply and _may_be_given(attempt, reply):
            return _repeat(request, attempt, reply, age=timezone.now() - first.sent_at)
        return None if is_shut_out else _sent_already_page(request, first)


def _may_be_given(attempt: Attempt, reply: Reply) -> bool:
    """Allow a page only to the session that it was for, as it may name a patient or a secret."""
    return reply.is_redirect or (attempt.user, attempt.session) == (reply.user, reply.session)


def _record_outcome(attempt: Attempt, claim: Claim, response: HttpResponseBase) -> None:
    if not attempt.has_written:
        claim.release()
    elif response.status_code >= 500:
        claim.fail()
    elif isinstance(response, HttpResponse):
        claim.finish(Reply.of(response, user=attempt.user, session=attempt.session))
    else:
        claim.finish(None)


def _repeat(request: HttpRequest, attempt: Attempt, reply: Reply, age: timedelta) -> HttpResponse:
    if age < COOKIES_KEPT and attempt.session == reply.session:
        attempt.cookies = reply.cookies
    if reply.is_redirect and age > DOUBLE_CLICK and request.user.is_authenticated:
        messages.info(request, "You had sent that form already, so nothing was done again.")
    return reply.response()


def _sent_already_page(request: HttpRequest, first: SentForm) -> HttpResponse:
    """Say that the form was sent already. If that may have failed, offer to send it again."""
    is_done = first.state == SentForm.State.DONE
    typed = [
        (name, value)
        for name, values in request.POST.lists()
        for value in values
        if name not in (KEY, "csrfmiddlewaretoken")
    ]
    can_resend = not (is_done or request.FILES or "password" in request.POST)
    context = {"is_done": is_done, "can_resend": can_resend, "typed": typed}
    return render(request, "sent_already.html", context, status=200 if is_done else 409)
