"""A study's patients, and enrolling another."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Case, Q, Value, When
from django.db.models.functions import Length
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import ngettext

from accounts.forms import refusals_shown_on
from accounts.sessions import staff
from patients.enrolment import enrol
from patients.forms.enrolment import EnrolmentForm
from patients.views.filters import filter_patients
from studies import access
from studies.access import Ability
from studies.pages import study_page
from studies.windows import Status

# Participant IDs that are plain numbers go by their length first, so that 2 comes before 10.
DIGITS = Case(When(code__regex=r"^[0-9]+$", then=Length("code")), default=1000)
BY_ID = ["digits", "code"]
ORDERS = {"id": BY_ID, "site": ["site__name"], "arm": ["shown_arm"], "consent": ["consent_on"]}


def patient_list(request: HttpRequest, code: str) -> HttpResponse:
    user = staff(request)
    study = access.study_for(user, code, Ability.SEE_PATIENTS)
    chosen = filter_patients(request, study)
    patients = chosen.patients.annotate(
        name_is_shown=access.allowed(user, Ability.SEE_NAMES),
        # Empty where it is hidden, so that the order of the rows does not give it away either.
        shown_arm=Case(When(access.allowed(user, Ability.SEE_ARMS), then="arm"), default=Value("")),
    )
    # A search is posted, since a name must not get into an address.
    if words := request.POST.get("q", "").strip():
        by_name = Q(identity__name__icontains=words, name_is_shown=True)
        patients = patients.filter(Q(code__icontains=words) | by_name)
    sort = request.GET.get("sort", "id")
    direction = "-" if sort.startswith("-") else ""
    order = [direction + key for key in ORDERS.get(sort.lstrip("-"), BY_ID)]
    patients = patients.annotate(digits=DIGITS).order_by(*order, *BY_ID)
    patients = patients.select_related("site", "identity")
    page = Paginator(patients.prefetch_related("visits"), 50).get_page(request.GET.get("page"))
    rows = []
    for patient in page:
        patient.study = study
        visits = list(patient.visits.all())
        coming = [visit for visit in visits if visit.status() in ("open", "upcoming")]
        next_visit = min(coming, key=lambda visit: str(visit.closes), default=None)
        rows.append((patient, sum(visit.done for visit in visits), len(visits), next_visit))
    context = {"page": page, "rows": rows, "sort": sort, "chosen": chosen}
    return study_page(request, study, "patients/list.html", **context)


def enrolment(request: HttpRequest, code: str) -> HttpResponse:
    user = staff(request)
    study = access.study_for(user, code, Ability.RUN_VISITS)
    sites = access.sites_for(user, Ability.RUN_VISITS, study)
    form = EnrolmentForm(request.POST or None, study=study, sites=sites)
    if form.is_valid():
        with refusals_shown_on(form):
            patient = enrol(study=study, newcomer=form.newcomer(), by=user)
            messages.success(request, f"{patient} is enrolled.")
            if late := sum(visit.status() == Status.MISSED for visit in patient.visits.all()):
                warning = ngettext(
                    "With these dates, {count} visit is already missed. If a date is wrong, "
                    "change it. If the patient answered on paper, enter the paper form.",
                    "With these dates, {count} visits are already missed. If a date is wrong, "
                    "change it. If the patient answered on paper, enter the paper forms.",
                    late,
                )
                messages.warning(request, warning.format(count=late))
            return redirect("patient", patient.pk)
    return study_page(request, study, "patients/enrol.html", form=form)
