"""Requesting an export, checking its progress, and downloading its file."""

from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from exchange import views
from exchange.api import idempotency
from exchange.api.base import Body, Endpoint, FileEndpoint, Shown
from exchange.exports import requests
from exchange.exports.formats import FORMATS, LAYOUTS, Wanted
from exchange.models import Export
from studies.access import Ability


class WantedSerializer(Body):
    instrument = serializers.CharField(default="", allow_blank=True, help_text="Not for `study`.")
    layout = serializers.ChoiceField(list(LAYOUTS), default="responses")
    format = serializers.ChoiceField(list(FORMATS), default="csv")
    days = serializers.BooleanField(default=False, help_text="Days since baseline, not dates.")
    free_text = serializers.BooleanField(default=False, help_text="Such text may hold names.")


class ExportSerializer(Shown):
    id = serializers.IntegerField()
    wanted = WantedSerializer()
    state = serializers.ChoiceField(["queued", "running", "ready", "failed"])
    percent = serializers.IntegerField()
    failure = serializers.CharField(allow_blank=True)
    notes = serializers.ListField(child=serializers.CharField())
    asked_at = serializers.DateTimeField(help_text="It is kept for a day.")
    file = serializers.SerializerMethodField(help_text="Its address, once it is ready.")

    def get_file(self, export: Export) -> str | None:
        place, request = [export.study.code, export.pk], self.context["request"]
        is_ready = export.state == Export.State.READY
        return reverse("api-export-file", place, request=request) if is_ready else None


class OfExports(Endpoint):
    tag, ability = "Exports", Ability.EXPORT
    queryset = Export.objects.none()
    serializer_class = ExportSerializer

    def get_queryset(self) -> QuerySet[Export]:
        return requests.exports_of(self.user, self.study).select_related("study")

    def export(self, pk: int) -> Export:
        return get_object_or_404(self.get_queryset(), pk=pk)


class Exports(mixins.ListModelMixin, OfExports):
    @extend_schema(operation_id="list_exports")
    def get(self, request: Request, study: str) -> Response:
        """List your own exports of the last day."""
        return self.list(request)

    @extend_schema(
        operation_id="request_export",
        request=WantedSerializer,
        responses={202: ExportSerializer},
        parameters=[idempotency.KEY],
    )
    def post(self, request: Request, study: str) -> Response:
        """Request an export of your sites. A worker prepares it."""
        found = self.study

        def write() -> int:
            wanted = Wanted(**self.given(WantedSerializer))
            return requests.request_export(study=found, wanted=wanted, by=self.user).pk

        export = self.export(idempotency.once(request, write))
        return Response(self.get_serializer(export).data, 202)


class OneExport(OfExports):
    @extend_schema(operation_id="get_export")
    def get(self, request: Request, study: str, id: int) -> Response:
        """An export, with its progress."""
        return Response(self.get_serializer(self.export(id)).data)


class ExportFile(OfExports, FileEndpoint):
    @extend_schema(operation_id="get_export_file", responses={(200, "*/*"): OpenApiTypes.BINARY})
    def get(self, request: Request, study: str, id: int) -> HttpResponseBase:
        """An export's file."""
        return views.as_file(self.export(id), self.user)
