"""Listing and downloading a study's reports."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from analytics import downloading, jobs
from analytics.models import Analysis
from analytics.report.formats import FORMATS
from exchange.api.base import Endpoint, FileEndpoint, Shown
from studies.access import Ability

REPORTS = [Analysis.Kind.OUTCOMES.value, Analysis.Kind.VALIDATION.value]


class ResultSerializer(Shown):
    instrument = serializers.CharField(source="instrument_code")
    report = serializers.ChoiceField(REPORTS, source="kind")
    computed_at = serializers.DateTimeField(allow_null=True, help_text="The data cut.")
    stale = serializers.BooleanField(source="is_stale", help_text="Newer data await a worker.")
    failure = serializers.CharField(allow_blank=True)
    files = serializers.SerializerMethodField(
        help_text="Addresses by format. `csv` is the results table."
    )

    def get_files(self, analysis: Analysis) -> dict[str, str]:
        place = [analysis.study.code, analysis.instrument_code, analysis.kind]
        return {
            format: reverse("api-report", [*place, format], request=self.context["request"])
            for format in (FORMATS if analysis.is_readable else ())
        }


class Results(Endpoint):
    tag, ability = "Results", Ability.SEE_RESULTS
    pagination_class, filter_backends = None, ()

    @extend_schema(operation_id="list_results", responses=ResultSerializer(many=True))
    def get(self, request: Request, study: str) -> Response:
        """List each questionnaire's two reports, with their age and files."""
        reports = [each for each in jobs.analyses_of(self.study) if each.kind in REPORTS]
        return Response(ResultSerializer(reports, many=True, context={"request": request}).data)


class Report(FileEndpoint):
    tag, ability = "Results", Ability.SEE_RESULTS

    @extend_schema(
        operation_id="get_report",
        responses={(200, "*/*"): OpenApiTypes.BINARY},
        parameters=[
            OpenApiParameter("report", location=OpenApiParameter.PATH, enum=REPORTS),
            OpenApiParameter("extension", location=OpenApiParameter.PATH, enum=list(FORMATS)),
        ],
    )
    def get(
        self, request: Request, study: str, instrument: str, report: str, extension: str
    ) -> HttpResponse:
        """A report as a file, as it was last computed."""
        analysis = get_object_or_404(self.study.analyses, instrument_code=instrument, kind=report)
        return downloading.download(result=analysis, format=extension, by=self.user)
