"""What `browsing` asks of an installation, and as whom."""

from collections.abc import Iterator
from typing import Any
from urllib.parse import urlencode

from django.conf import settings
from django.db import connection
from django.db.models import Count, QuerySet
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone
from rest_framework.pagination import Cursor

from accounts import api_tokens
from accounts.models import User
from analytics import jobs
from analytics.models import Analysis
from benchmarks.browsing import Request
from benchmarks.installing import STUDY
from candor.demo.staff import email_of
from exchange.api.listing import Pages
from patients.models import Event, Patient, Response, Visit
from studies.models import Role, Study

CHANGED = 5
"""Patients who have changed since the API was last read. Their records fit on one page."""


def prepare() -> list[Request]:
    for analysis in jobs.analyses_of(Study.objects.get(code=STUDY)):
        if analysis.kind == Analysis.Kind.DASHBOARD:
            jobs.compute(analysis.pk)
            analysis.refresh_from_db()
            if not analysis.is_readable:
                raise SystemExit(f"{analysis} was not computed.")
    return [*_pages(), *_lists(), *_other_pages()]


def _pages() -> Iterator[Request]:
    coordinator, investigator = _session(Role.COORDINATOR), _session(Role.INVESTIGATOR)
    fullest = Patient.objects.alias(n=Count("visits__responses")).order_by("-n", "pk")[0]
    dashboard = reverse("study", args=[STUDY])
    yield _request("Today", reverse("today"), coordinator)
    yield _request("A patient's page", reverse("patient", args=[fullest.pk]), coordinator)
    yield _request("The dashboard", dashboard, investigator)
    yield _request("The dashboard's refresh", dashboard, investigator | {"HX-Request": "true"})


def _lists() -> Iterator[Request]:
    secret = api_tokens.issue(name="Benchmark", days=1, by=_user(Role.INVESTIGATOR))
    token = {"Authorization": f"Bearer {secret}"}
    since = urlencode({"changed_since": timezone.now().isoformat()})
    patients = list(Patient.objects.order_by("pk"))
    for patient in patients[:: len(patients) // CHANGED]:
        patient.save()
    records: dict[str, QuerySet[Any]] = {
        "patients": Patient.objects.all(),
        "events": Event.objects.all(),
        "visits": Visit.objects.all(),
        "responses": Response.objects.all(),
        "scores": Response.objects.counted(),
    }
    for name, found in records.items():
        path = reverse(f"api-{name}", args=[STUDY])
        yield _request(f"API, {name}", path, token)
        yield _request(f"API, {name}, last page", _last_page(path, found), token)
        yield _request(f"API, {name}, changed since", f"{path}?{since}", token)
        yield _request(f"API, {name}, all changed", f"{path}?changed_since=2000-01-01T00:00", token)
    for name in ("results", "exports"):
        yield _request(f"API, {name}", reverse(f"api-{name}", args=[STUDY]), token)
    for name in ("studies", "instruments"):
        yield _request(f"API, {name}", reverse(f"api-{name}"), token)


def _other_pages() -> Iterator[Request]:
    administrator = _session(Role.ADMINISTRATOR)
    paths = {name: reverse(name, args=[STUDY]) for name in ("patients", "compliance", "audit")}
    for name in ("calendar", "alerts", "outbox", "studies", "status", "tablets"):
        paths[name] = reverse(name)
    for name, path in paths.items():
        yield _request(name.capitalize(), path, administrator, is_steady=False)


def _last_page(path: str, records: QuerySet[Any]) -> str:
    pages = Pages()
    pages.base_url = path
    before = records.order_by("-pk")[Pages.page_size].pk
    return pages.encode_cursor(Cursor(offset=0, reverse=False, position=before))


def _request(work: str, path: str, headers: dict[str, str], *, is_steady: bool = True) -> Request:
    """Measure a request's second run, because the first also records that its user is active."""
    client = Client(headers={"Host": "127.0.0.1"})
    client.get(path, headers=headers)
    with CaptureQueriesContext(connection) as asked:
        client.get(path, headers=headers)
    return Request(work=work, path=path, headers=headers, is_steady=is_steady, queries=len(asked))


def _session(role: str) -> dict[str, str]:
    client, name = Client(), settings.SESSION_COOKIE_NAME
    client.force_login(_user(role), "django.contrib.auth.backends.ModelBackend")
    return {"Cookie": f"{name}={client.cookies[name].value}"}


def _user(role: str) -> User:
    return User.objects.get(email=email_of(role))
