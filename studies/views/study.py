"""The list of studies, and a study's protocol."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from accounts.sessions import staff
from studies import access
from studies.outline import Outline
from studies.pages import as_file, study_page


def study_list(request: HttpRequest) -> HttpResponse:
    user = staff(request)
    held = list(user.memberships.all())
    rows = [
        (study, sorted({m.get_role_display() for m in held if m.study_id == study.pk}))
        for study in access.studies_of(user).prefetch_related("sites", "versions")
    ]
    return render(request, "studies/list.html", {"rows": rows})


def protocol_page(request: HttpRequest, code: str) -> HttpResponse:
    study = access.study_for(staff(request), code)
    instruments = {code: version.instrument for code, version in study.version_of.items()}
    outline = Outline(study.protocol_with_sites(), instruments)
    return study_page(request, study, "studies/protocol.html", outline=outline)


def protocol_file(request: HttpRequest, code: str) -> HttpResponse:
    return as_file(access.study_for(staff(request), code).protocol_with_sites())
