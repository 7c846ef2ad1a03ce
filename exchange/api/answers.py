"""Visits, responses and scores."""

import django_filters
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response as Reply

from candor_base.refusal import Fault, Refusal
from exchange.api import idempotency
from exchange.api.base import Body, Endpoint, Shown
from exchange.api.listing import PatientRecordFilters, equal_to, participant_id
from exchange.api.patients import OfPatients
from patients import entry
from patients.models import Response, Visit
from patients.views.lookup import response_for, visit_for
from studies.access import Ability
from studies.windows import Status

MODES = [mode for mode in Response.Mode.values if mode != Response.Mode.IMPORT]


class VisitSerializer(Shown):
    id = serializers.IntegerField()
    patient_id = serializers.IntegerField()
    patient = serializers.CharField(source="patient.code")
    timepoint = serializers.CharField()
    scheduled = serializers.BooleanField(help_text="False for a visit that staff added.")
    instruments = serializers.ListField(
        child=serializers.CharField(), help_text="In the order asked."
    )
    opens = serializers.DateField(allow_null=True)
    target = serializers.DateField(allow_null=True)
    closes = serializers.DateField(allow_null=True)
    status = serializers.ChoiceField(
        [each.value for each in Status], help_text="Today, at the site."
    )
    answered_on = serializers.DateField(allow_null=True)
    missed_because = serializers.ChoiceField(["", *Visit.Missed.values])
    changed_at = serializers.DateTimeField()


class ScoreSerializer(Shown):
    value = serializers.FloatField(
        allow_null=True, help_text="Null if too few items were answered."
    )
    answered = serializers.IntegerField()
    of = serializers.IntegerField()
    prorated = serializers.BooleanField()
    band = serializers.CharField(allow_null=True)


class ScoresSerializer(Shown):
    id = serializers.IntegerField(help_text="The response's id.")
    patient = serializers.CharField(source="visit.patient.code")
    timepoint = serializers.CharField(source="visit.timepoint")
    instrument = serializers.CharField(source="instrument_code")
    version = serializers.IntegerField(source="version.number")
    wording = serializers.ChoiceField(Response.Wording.values)
    answered_at = serializers.DateTimeField(allow_null=True)
    day = serializers.FloatField(allow_null=True, help_text="Since baseline, as imported.")
    scores = serializers.DictField(
        child=ScoreSerializer(),
        allow_null=True,
        help_text="By scale: value, answered, of, prorated and band. Null until scored.",
    )
    changed_at = serializers.DateTimeField()


class ResponseSerializer(ScoresSerializer):
    visit_id = serializers.IntegerField()
    status = serializers.ChoiceField(Response.Status.values)
    mode = serializers.ChoiceField(Response.Mode.values)
    language = serializers.CharField(allow_blank=True)
    had_help = serializers.BooleanField()
    seconds = serializers.FloatField(allow_null=True)
    received_at = serializers.DateTimeField(allow_null=True)
    answers = serializers.DictField(
        help_text="Codes as given. Skipped is null; not shown is absent."
    )


class SubmissionSerializer(Body):
    instrument = serializers.CharField()
    version = serializers.IntegerField(help_text="The version that the patient answered.")
    answers = serializers.DictField(help_text="Codes by item. Null or absent is skipped.")
    day = serializers.DateField(help_text="When it was answered, at the site.")
    mode = serializers.ChoiceField(MODES)
    language = serializers.CharField(max_length=35)
    had_help = serializers.BooleanField(default=False)


class VisitFilters(PatientRecordFilters):
    to_patient = "patient__"
    patient = participant_id()
    site = equal_to("patient__site__code")
    timepoint = equal_to("timepoint")
    done = django_filters.TypedChoiceFilter(
        choices=[("true", "true"), ("false", "false")], coerce="true".__eq__
    )
    closes_from = django_filters.DateFilter("closes", "gte", input_formats=["%Y-%m-%d"])
    opens_by = django_filters.DateFilter("opens", "lte", input_formats=["%Y-%m-%d"])


class ResponseFilters(PatientRecordFilters):
    to_patient = "visit__patient__"
    patient = participant_id()
    site = equal_to("visit__patient__site__code")
    timepoint = equal_to("visit__timepoint")
    instrument = equal_to("instrument_code")
    status = django_filters.ChoiceFilter(choices=Response.Status.choices)


class Visits(OfPatients):
    tag = "Visits"
    queryset = Visit.objects.none()
    serializer_class, filterset_class = VisitSerializer, VisitFilters

    def get_queryset(self) -> QuerySet[Visit]:
        visits = Visit.objects.filter(self.patients.include())
        return visits.select_related("patient").prefetch_related("patient__site")

    @extend_schema(operation_id="list_visits")
    def get(self, request: Request, study: str) -> Reply:
        """List each patient's visits, with their windows."""
        return self.list(request)


class Responses(OfPatients):
    tag = "Responses"
    queryset = Response.objects.none()
    serializer_class: type[Shown] = ResponseSerializer
    filterset_class = ResponseFilters

    def get_queryset(self) -> QuerySet[Response]:
        found = Response.objects.filter(self.patients.include("visit__patient"))
        return found.select_related("visit__patient").prefetch_related("version")

    @extend_schema(operation_id="list_responses")
    def get(self, request: Request, study: str) -> Reply:
        """List all responses, including unfinished and voided ones: see `status`."""
        return self.list(request)


class Scores(Responses):
    tag = "Scores"
    serializer_class = ScoresSerializer

    def get_queryset(self) -> QuerySet[Response]:
        counted = [Response.Status.SUBMITTED, Response.Status.PARTIAL]
        return super().get_queryset().filter(status__in=counted).defer("answers", "given_at")

    @extend_schema(operation_id="list_scores")
    def get(self, request: Request, study: str) -> Reply:
        """List the scores of submitted and partial responses."""
        return self.list(request)


class OneResponse(Endpoint):
    tag = "Responses"

    @extend_schema(operation_id="get_response", responses=ResponseSerializer)
    def get(self, request: Request, id: int) -> Reply:
        """A response, with its answers and scores."""
        return Reply(ResponseSerializer(response_for(request, id)).data)


class Submissions(Endpoint):
    tag = "Responses"

    @extend_schema(
        operation_id="submit_response",
        request=SubmissionSerializer,
        responses={201: ResponseSerializer},
        parameters=[idempotency.KEY],
    )
    def post(self, request: Request, id: int) -> Reply:
        """Submit a visit's response to a questionnaire. It is scored at once, and may alert."""
        visit = visit_for(request, id, Ability.RUN_VISITS)
        made = idempotency.once(request, lambda: self._submit(visit).pk)
        return Reply(ResponseSerializer(response_for(request, made)).data, 201)

    def _submit(self, visit: Visit) -> Response:
        given = self.given(SubmissionSerializer)
        code, number = given.pop("instrument"), given.pop("version")
        if code not in visit.instruments:
            fault = Fault("instrument", f"should be one of {', '.join(visit.instruments)}")
            raise Refusal("Nothing was saved.", [fault])
        try:
            response = entry.enter(visit=visit, code=code, **given, by=self.user)
        except Refusal as refusal:
            faults = [_placed_in_answers(fault, given["answers"]) for fault in refusal.faults]
            raise Refusal(refusal.summary, faults) from None
        # Only now is the version certain. A refusal undoes the write with its transaction.
        languages = response.instrument.offered_languages
        for place, is_wrong, right in [
            ("version", number != response.version.number, response.version.number),
            ("language", response.language not in languages, f"one of {', '.join(languages)}"),
        ]:
            if is_wrong:
                raise Refusal("Nothing was saved.", [Fault(place, f"should be {right}")])
        return response


def _placed_in_answers(fault: Fault, answers: dict[str, object]) -> Fault:
    item = fault.place if fault.place in answers else fault.place.removeprefix("item-")
    return Fault(f"answers.{item}", fault.message) if item in answers else fault
