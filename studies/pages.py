"""What every page of a study has in common."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import content_disposition_header

from accounts.sessions import staff
from studies.access import abilities
from studies.models import Study
from studies.protocol import Protocol


def study_page(request: HttpRequest, study: Study, template: str, **context: Any) -> HttpResponse:
    """Render a study's page. `can` holds the user's abilities, which decide tabs and buttons."""
    can = abilities(staff(request), study)
    return render(request, template, {"study": study, "can": can, **context})


def as_file(protocol: Protocol) -> HttpResponse:
    return HttpResponse(
        protocol.to_yaml(),
        content_type="application/yaml; charset=utf-8",
        headers={"Content-Disposition": content_disposition_header(True, f"{protocol.code}.yaml")},
    )
