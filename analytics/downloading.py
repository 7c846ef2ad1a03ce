"""Downloading a stored report, for both the pages and the API."""

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.http import content_disposition_header

from accounts import audit
from accounts.models import User
from analytics.models import Analysis, FrozenReport, Rendering
from analytics.report.formats import FORMATS
from candor_base.refusal import Refusal
from studies import access
from studies.access import Ability
from studies.models import Study

TYPES = {name: format.media_type for name, format in FORMATS.items()}
TYPES[Rendering.DATA] = "application/zip"


def may_download_data(user: User, study: Study) -> bool:
    """Say whether a user may export from all sites, as a report's data are from all of them."""
    return access.memberships_with(user, Ability.EXPORT).filter(study=study, site=None).exists()


@transaction.atomic
def download(*, result: Analysis | FrozenReport, format: str, by: User) -> HttpResponse:
    if format not in TYPES or not result.is_readable:
        raise Http404
    if format == Rendering.DATA and not may_download_data(by, result.study):
        raise PermissionDenied
    rendering = get_object_or_404(result.renderings, format=format)
    if rendering.refusal:
        raise Refusal(rendering.refusal)
    code = result.instrument_code
    audit.record(
        by, "report downloaded", result, instrument=code, report=result.kind, format=format
    )
    name = f"{result.study.code}-{code}-{result.kind}-{result.computed_at:%Y-%m-%d}.{format}"
    return HttpResponse(
        bytes(rendering.content),
        content_type=TYPES[format],
        headers={"Content-Disposition": content_disposition_header(True, name)},
    )
