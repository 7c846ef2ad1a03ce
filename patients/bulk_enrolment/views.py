import codecs
import csv
import io

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.http import content_disposition_header

from accounts.sessions import staff
from candor_base.confirmations import Confirmation
from candor_base.refusal import Refusal
from candor_base.text.prose import counted
from patients import similar_ids
from patients.bulk_enrolment.columns import columns
from patients.bulk_enrolment.forms import SheetForm, reword_for_form
from patients.bulk_enrolment.sheet import read_sheet
from patients.enrolment import Newcomer, enrol_all
from studies import access
from studies.access import Ability
from studies.pages import study_page
from studies.protocol import ENROLLED, Protocol


def enrol_from_sheet(request: HttpRequest, code: str) -> HttpResponse:
    user = staff(request)
    study = access.study_for(user, code, Ability.RUN_VISITS)
    sites = list(access.sites_for(user, Ability.RUN_VISITS, study))
    form = SheetForm(*(request.POST, request.FILES) if request.method == "POST" else ())
    shown: dict[str, object] = {"form": form, "columns": columns(study.protocol, sites)}
    if form.is_valid():
        try:
            sheet = read_sheet(study=study, sites=sites, **form.reading())
            codes = [each.code for each in sheet.newcomers.values()]
            confirmation = Confirmation(similar_ids.warnings(study, codes), request.POST)
            shown["confirmation"] = confirmation
            if "enrol" in request.POST and confirmation.is_given:
                enrol_all(study=study, newcomers=sheet.newcomers.values(), by=user)
                messages.success(request, f"Enrolled {counted(len(sheet.newcomers), 'patient')}.")
                return redirect("patients", study.code)
            shown["notes"] = [reword_for_form(note) for note in sheet.notes]
            shown["rows"] = [_row(n, each, study.protocol) for n, each in sheet.newcomers.items()]
        except Refusal as refusal:
            shown["refusal"] = reword_for_form(refusal.summary)
            shown["faults"] = [reword_for_form(line) for line in refusal.lines]
    return study_page(request, study, "studies/intake.html", **shown)


def blank_sheet(request: HttpRequest, code: str) -> HttpResponse:
    user = staff(request)
    study = access.study_for(user, code, Ability.RUN_VISITS)
    sites = list(access.sites_for(user, Ability.RUN_VISITS, study))
    header = io.StringIO()
    csv.writer(header).writerow(column.title for column in columns(study.protocol, sites))
    disposition = content_disposition_header(True, f"{study.code}-patients.csv")
    return HttpResponse(
        codecs.BOM_UTF8 + header.getvalue().encode(),
        content_type="text/csv; charset=utf-8",
        headers={"Content-Disposition": disposition},
    )


def _row(number: int, newcomer: Newcomer, protocol: Protocol) -> dict[str, object]:
    return {
        "number": number,
        "newcomer": newcomer,
        "cohorts": [c.label for c in protocol.cohorts if c.code in newcomer.cohorts],
        "enrolled": newcomer.events.get(ENROLLED) or newcomer.site.day(),
        "days": [newcomer.events.get(event) for event in protocol.dated_events],
        "about": [newcomer.characteristics.get(c.code, "") for c in protocol.characteristics],
    }
