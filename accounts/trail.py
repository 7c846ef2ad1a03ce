"""Browsing and exporting audit entries."""

import io
import json
from collections.abc import Iterator
from datetime import UTC, datetime, time
from itertools import islice
from typing import Any

import pandas as pd
from django import forms
from django.core.paginator import Paginator
from django.db.models import Model, QuerySet
from django.http import HttpRequest, StreamingHttpResponse
from django.utils.http import content_disposition_header

from accounts import audit
from accounts.forms import DayField
from accounts.models import AuditEntry
from accounts.sessions import staff
from spreadsheets.writing import write_csv

COLUMNS = [
    "id",
    "at",
    "actor",
    "action",
    "subject",
    "patient_id",
    "reason",
    "details",
    "position",
    "hash",
]
ROWS_AT_A_TIME = 2000


class TrailFilter(forms.Form):
    who = forms.CharField(required=False, max_length=320)
    what = forms.CharField(required=False, max_length=80)
    since = DayField(label="From", required=False)
    until = DayField(label="To", required=False)

    def narrow(self, entries: QuerySet[AuditEntry]) -> QuerySet[AuditEntry]:
        if not self.is_valid():
            return entries.none()
        given = self.cleaned_data
        tests = {
            "actor__icontains": given["who"],
            "action__icontains": given["what"],
            "at__gte": given["since"] and datetime.combine(given["since"], time.min, UTC),
            "at__lte": given["until"] and datetime.combine(given["until"], time.max, UTC),
        }
        return entries.filter(**{test: value for test, value in tests.items() if value})


def browsed(request: HttpRequest, entries: QuerySet[AuditEntry]) -> dict[str, Any]:
    form = TrailFilter(request.GET)
    page = Paginator(form.narrow(entries), 50).get_page(request.GET.get("page"))
    return {"form": form, "page": page}


def exported(
    request: HttpRequest, entries: QuerySet[AuditEntry], *, of: Model, name: str, hidden: str = ""
) -> StreamingHttpResponse:
    """`hidden` is a key that the details are to lack."""
    audit.note(staff(request), "audit trail exported", of)
    rows = TrailFilter(request.GET).narrow(entries).order_by("pk").values(*COLUMNS)
    return StreamingHttpResponse(
        _csv(rows.iterator(ROWS_AT_A_TIME), hidden),
        content_type="text/csv; charset=utf-8",
        headers={"Content-Disposition": content_disposition_header(True, f"{name}-audit.csv")},
    )


def without(details: Any, hidden: str) -> Any:
    if not isinstance(details, dict):
        return details
    return {key: without(value, hidden) for key, value in details.items() if key != hidden}


def _csv(rows: Iterator[dict[str, Any]], hidden: str) -> Iterator[bytes]:
    yield _written([], bom=True)
    while batch := list(islice(rows, ROWS_AT_A_TIME)):
        for row in batch:
            row["at"] = row["at"].isoformat()
            row["details"] = json.dumps(without(row["details"], hidden), ensure_ascii=False)
        yield _written(batch, bom=False).partition(b"\n")[2]


def _written(rows: list[dict[str, Any]], *, bom: bool) -> bytes:
    stream = io.BytesIO()
    write_csv(pd.DataFrame(rows, columns=COLUMNS, dtype=object), stream, bom=bom)
    return stream.getvalue()
