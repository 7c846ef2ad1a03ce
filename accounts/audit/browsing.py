"""Browsing and exporting audit entries."""

import io
import json
from collections.abc import Collection, Iterator
from datetime import UTC, datetime, time
from itertools import islice
from typing import Any

import pandas as pd
from django import forms
from django.core.paginator import Paginator
from django.db.models import Model, Q, QuerySet
from django.http import HttpRequest, StreamingHttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext_lazy as _

from accounts import audit
from accounts.audit.words import ACTIONS
from accounts.forms import DayField
from accounts.models import ApiToken, AuditEntry, User
from accounts.sessions import staff
from spreadsheets.writing import write_csv

COLUMNS = [
    *("id", "at", "actor", "action", "subject"),
    *("patient_id", "reason", "details", "position", "hash"),
]
EXPORTED = "audit trail exported"
ROWS_AT_A_TIME = 2000


class TrailFilter(forms.Form):
    who = forms.CharField(required=False, max_length=320)
    what = forms.CharField(label=_("Action"), required=False, max_length=80)
    since = DayField(label="From", required=False)
    until = DayField(label="To", required=False)

    def narrow(self, entries: QuerySet[AuditEntry]) -> QuerySet[AuditEntry]:
        if not self.is_valid():
            return entries.none()
        given = self.cleaned_data
        if who := given["who"]:
            emails = User.objects.filter(email__icontains=who).values_list("email", flat=True)
            about = Q(subject__in=accounts_by_subject(list(emails)))
            entries = entries.filter(
                Q(actor__icontains=who) | about | Q(details__member__icontains=who)
            )
        if what := given["what"].casefold():
            shown = [action for action, words in ACTIONS.items() if what in words.casefold()]
            entries = entries.filter(Q(action__icontains=given["what"]) | Q(action__in=shown))
        tests = {
            "at__gte": given["since"] and datetime.combine(given["since"], time.min, UTC),
            "at__lte": given["until"] and datetime.combine(given["until"], time.max, UTC),
        }
        return entries.filter(**{test: value for test, value in tests.items() if value})


def accounts_by_subject(emails: Collection[str] | None = None) -> dict[str, str]:
    """Return the e-mail address for each `subject` that is a user or a user's API token."""
    users = User.objects.all() if emails is None else User.objects.filter(email__in=emails)
    tokens = ApiToken.objects.filter(user__in=users).values_list("pk", "user__email")
    found = {f"user {pk}": email for pk, email in users.values_list("pk", "email")}
    return found | {f"apitoken {pk}": email for pk, email in tokens}


def page_context(request: HttpRequest, entries: QuerySet[AuditEntry]) -> dict[str, Any]:
    form = TrailFilter(request.GET)
    page = Paginator(form.narrow(entries), 50).get_page(request.GET.get("page"))
    accounts = accounts_by_subject()
    for entry in page:
        if (account := accounts.get(entry.subject, entry.actor)) != entry.actor:
            entry.details = {"account": account} | entry.details  # for this page alone
    return {"form": form, "page": page}


def csv_response(
    request: HttpRequest,
    entries: QuerySet[AuditEntry],
    *,
    of: Model,
    name: str,
    hidden: str = "",
    except_at: Collection[int | None] = (),
) -> StreamingHttpResponse:
    """Stream the entries as CSV, without the detail `hidden` except at the sites `except_at`."""
    audit.note(staff(request), EXPORTED, of)
    rows = TrailFilter(request.GET).narrow(entries).order_by("pk").values(*COLUMNS, "site_id")
    return StreamingHttpResponse(
        _csv(rows.iterator(ROWS_AT_A_TIME), hidden, except_at),
        content_type="text/csv; charset=utf-8",
        headers={"Content-Disposition": content_disposition_header(True, f"{name}-audit.csv")},
    )


def drop_key(details: Any, hidden: str) -> Any:
    if not isinstance(details, dict):
        return details
    return {key: drop_key(value, hidden) for key, value in details.items() if key != hidden}


def _csv(
    rows: Iterator[dict[str, Any]], hidden: str, except_at: Collection[int | None]
) -> Iterator[bytes]:
    accounts = accounts_by_subject()
    yield _written([], bom=True)
    while batch := list(islice(rows, ROWS_AT_A_TIME)):
        for row in batch:
            if hidden:
                # With a hash of this entry or a later one, each possible value could be tried.
                row["hash"] = ""
                if row["site_id"] not in except_at:
                    row["details"] = drop_key(row["details"], hidden)
            row["at"] = row["at"].isoformat()
            row["details"] = json.dumps(row["details"], ensure_ascii=False)
            row["account"] = accounts.get(row["subject"], "")
        yield _written(batch, bom=False).partition(b"\n")[2]


def _written(rows: list[dict[str, Any]], *, bom: bool) -> bytes:
    stream = io.BytesIO()
    write_csv(pd.DataFrame(rows, columns=[*COLUMNS, "account"], dtype=object), stream, bom=bom)
    return stream.getvalue()
