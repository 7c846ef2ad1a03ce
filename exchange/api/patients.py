"""Patients, and the dates of the events that their visits are scheduled from."""

from typing import Any

from django.db.models import QuerySet
from django.http import Http404
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts import audit
from candor_base.refusal import Fault, Refusal
from exchange.api import idempotency
from exchange.api.base import Body, Endpoint, Shown
from exchange.api.listing import PatientRecordFilters, equal_to, participant_id
from patients import details
from patients.enrolment import Newcomer, enrol
from patients.events import move_event
from patients.forms.enrolment import EnrolmentForm
from patients.forms.visits import EventForm
from patients.models import Event, Patient
from patients.models.people import PatientQuerySet
from patients.views.lookup import patient_for
from studies import access
from studies.access import Ability
from studies.models import Site, Study
from studies.protocol import ENROLLED

NESTED = {"events": "event-", "characteristics": details.ABOUT}
"""Keys of an enrolment that hold several fields of the page's form, with those fields' prefix."""


class PatientSerializer(Shown):
    id = serializers.IntegerField()
    code = serializers.CharField(help_text="The participant ID.")
    study = serializers.CharField(source="study.code")
    site = serializers.CharField(source="site.code")
    arm = serializers.SerializerMethodField(help_text="Null while the study is blinded.")
    cohorts = serializers.ListField(child=serializers.CharField())
    characteristics = serializers.DictField()
    language = serializers.CharField()
    consent_on = serializers.DateField(allow_null=True)
    consent_version = serializers.CharField(allow_blank=True)
    left_on = serializers.DateField(allow_null=True, help_text="An imported death may have none.")
    left_because = serializers.ChoiceField(["", *Patient.Leaving.values])
    death_day = serializers.FloatField(allow_null=True, help_text="Since baseline, as imported.")
    changed_at = serializers.DateTimeField()

    def get_arm(self, patient: Patient) -> str | None:
        return None if patient.study.blinded else patient.arm


class EnrolmentSerializer(Body):
    code = serializers.CharField(help_text="The participant ID.")
    site = serializers.CharField(required=False, help_text="Needed if you have several.")
    language = serializers.CharField()
    consent_on = serializers.DateField()
    consent_version = serializers.CharField(required=False, allow_blank=True)
    arm = serializers.CharField(required=False, help_text="Needed if the study has arms.")
    cohorts = serializers.ListField(child=serializers.CharField(), required=False)
    characteristics = serializers.DictField(required=False)
    events = serializers.DictField(
        child=serializers.DateField(), required=False, help_text="`enrolled` is today by default."
    )
    name = serializers.CharField(required=False, help_text="Never given back by the API.")
    born = serializers.DateField(required=False, help_text="Never given back by the API.")
    email = serializers.EmailField(required=False, help_text="Never given back by the API.")


class EventSerializer(Shown):
    patient_id = serializers.IntegerField()
    patient = serializers.CharField(source="patient.code")
    name = serializers.CharField()
    day = serializers.DateField()
    confirmed = serializers.BooleanField(help_text="False while the day is only planned.")
    changed_at = serializers.DateTimeField()


class DateSerializer(Body):
    day = serializers.DateField()
    confirmed = serializers.BooleanField(default=False, help_text="It has happened on this day.")
    reason = serializers.CharField(default="", allow_blank=True, help_text="Needed to move a date.")


class PatientFilters(PatientRecordFilters):
    code = equal_to("code", "A participant ID.")
    site = equal_to("site__code")


class EventFilters(PatientRecordFilters):
    to_patient = "patient__"
    patient = participant_id()
    name = equal_to("name")


class OfPatients(mixins.ListModelMixin, Endpoint):
    """Lists and audits records of the study's patients whom the user may see."""

    @property
    def patients(self) -> PatientQuerySet:
        return Patient.objects.open_to(self.user).filter(study=self.study)

    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        reply = super().list(request)
        count = len(reply.data["results"])
        audit.note(self.user, "records read", self.study, page=request.path, records=count)
        return reply


class Patients(OfPatients):
    tag = "Patients"
    queryset = Patient.objects.none()
    serializer_class, filterset_class = PatientSerializer, PatientFilters

    def get_queryset(self) -> QuerySet[Patient]:
        return self.patients.prefetch_related("study", "site")

    @extend_schema(operation_id="list_patients")
    def get(self, request: Request, study: str) -> Response:
        """List the patients at your sites, without their names."""
        return self.list(request)

    @extend_schema(
        operation_id="enrol_patient",
        request=EnrolmentSerializer,
        responses={201: PatientSerializer},
        parameters=[idempotency.KEY],
    )
    def post(self, request: Request, study: str) -> Response:
        """Enrol a patient, and create their visits."""
        found = access.study_for(self.user, study, Ability.RUN_VISITS)
        sites = access.sites_for(self.user, Ability.RUN_VISITS, found)

        def write() -> int:
            newcomer = _newcomer(self.given(EnrolmentSerializer), found, sites)
            return enrol(study=found, newcomer=newcomer, by=self.user).pk

        patient = patient_for(request, idempotency.once(request, write))
        return Response(PatientSerializer(patient).data, 201)


class OnePatient(Endpoint):
    tag = "Patients"

    @extend_schema(operation_id="get_patient", responses=PatientSerializer)
    def get(self, request: Request, id: int) -> Response:
        """A patient."""
        return Response(PatientSerializer(patient_for(request, id)).data)


class Events(OfPatients):
    tag = "Events"
    queryset = Event.objects.none()
    serializer_class, filterset_class = EventSerializer, EventFilters

    def get_queryset(self) -> QuerySet[Event]:
        return Event.objects.filter(self.patients.include()).select_related("patient")

    @extend_schema(operation_id="list_events")
    def get(self, request: Request, study: str) -> Response:
        """List the dates of enrolment and treatment."""
        return self.list(request)


class OneEvent(Endpoint):
    tag = "Events"

    @extend_schema(
        operation_id="set_event",
        request=DateSerializer,
        responses=EventSerializer,
        parameters=[idempotency.KEY],
    )
    def put(self, request: Request, id: int, name: str) -> Response:
        """Set or move a date. Unfinished visits move with it."""
        patient = patient_for(request, id, Ability.RUN_VISITS)
        if name not in (ENROLLED, *patient.study.protocol.events):
            raise Http404

        def write() -> int:
            known = patient.events.filter(name=name).first()
            seen = known.day.isoformat() if known else ""
            form = EventForm(self.given(DateSerializer) | {"seen": seen}, known=known)
            if not form.is_valid():
                raise serializers.ValidationError(form.errors)
            move_event(patient=patient, event=name, **form.cleaned_data, by=self.user)
            return patient.events.get(name=name).pk

        event = patient.events.get(pk=idempotency.once(request, write))
        return Response(EventSerializer(event).data)


def _newcomer(given: dict[str, Any], study: Study, sites: QuerySet[Site]) -> Newcomer:
    """Validate an enrolment with the staff page's form, so that both have the same rules."""
    by_code = {site.code: site for site in sites}
    site = by_code.get(given.get("site", sites[0].code if len(sites) == 1 else ""))
    if site is None:
        fault = Fault("site", f"should be one of {', '.join(by_code)}")
        raise Refusal("The patient was not enrolled.", [fault])
    flat = {key: value for key, value in given.items() if key not in NESTED} | {"site": site.pk}
    flat[f"event-{ENROLLED}"] = site.day()
    for key, prefix in NESTED.items():
        flat |= {prefix + name: _as_form_value(value) for name, value in given.get(key, {}).items()}
    form = EnrolmentForm(flat, study=study, sites=sites)
    faults = [
        Fault(_api_key(n), "is not recorded in this study") for n in flat if n not in form.fields
    ]
    for name, messages in form.errors.items():
        faults += [Fault(_api_key(name), str(message)) for message in messages]
    if faults:
        raise Refusal("The patient was not enrolled.", faults)
    return form.newcomer()


def _as_form_value(value: Any) -> str:
    return "" if value is None else str(value)


def _api_key(field: str) -> str:
    nested = (f"{k}.{field.removeprefix(p)}" for k, p in NESTED.items() if field.startswith(p))
    return next(nested, field)
