"""Instruments and studies."""

from typing import Any

from django.db.models import QuerySet
from django.http import Http404
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from exchange.api.base import Endpoint, Shown
from questionnaires import library
from questionnaires.definition import Instrument
from questionnaires.models import InstrumentVersion
from studies import access
from studies.catalogue import Catalogue
from studies.models import Study


class InstrumentSerializer(Shown):
    code = serializers.CharField()
    version = serializers.IntegerField()
    name = serializers.CharField()
    wording = serializers.ChoiceField(["published", "stand-in"])
    languages = serializers.ListField(source="offered_languages", child=serializers.CharField())


class DefinitionSerializer(InstrumentSerializer):
    definition = serializers.DictField(
        source="to_data", help_text="With the keys of its YAML file."
    )


class SiteSerializer(Shown):
    code = serializers.CharField()
    name = serializers.CharField()
    time_zone = serializers.CharField()


class StudySerializer(Shown):
    code = serializers.CharField()
    title = serializers.CharField()
    blinded = serializers.BooleanField()
    simulated = serializers.BooleanField()
    sites = SiteSerializer(many=True)
    instruments = serializers.SerializerMethodField(help_text="The version in use, by code.")
    protocol = serializers.DictField(
        source="protocol.to_data", help_text="With the keys of its YAML file."
    )

    def get_instruments(self, study: Study) -> dict[str, int]:
        return {code: version.number for code, version in study.version_of.items()}


class Instruments(mixins.ListModelMixin, Endpoint):
    tag = "Instruments"
    serializer_class = InstrumentSerializer
    pagination_class, filter_backends = None, ()

    @extend_schema(operation_id="list_instruments", responses=InstrumentSerializer(many=True))
    def get(self, request: Request) -> Response:
        """List the newest version of every questionnaire, built in or published here."""
        return Response(InstrumentSerializer(list(Catalogue().values()), many=True).data)


class OneInstrument(Endpoint):
    tag = "Instruments"

    @extend_schema(operation_id="get_instrument", responses=DefinitionSerializer)
    def get(self, request: Request, code: str, version: int) -> Response:
        """One version's whole definition: items, options, conditions and scales."""
        return Response(DefinitionSerializer(_version(code, version)).data)


class Studies(mixins.ListModelMixin, Endpoint):
    tag = "Studies"
    queryset = Study.objects.none()
    serializer_class = StudySerializer

    def get_queryset(self) -> QuerySet[Study]:
        return access.studies_of(self.user).prefetch_related("sites", "versions")

    @extend_schema(operation_id="list_studies")
    def get(self, request: Request) -> Response:
        """List the studies in which you have a role."""
        return self.list(request)


class OneStudy(Endpoint):
    tag, ability = "Studies", None

    @extend_schema(operation_id="get_study", responses=StudySerializer)
    def get(self, request: Request, **address: Any) -> Response:
        """A study, with its protocol."""
        return Response(StudySerializer(self.study).data)


def _version(code: str, number: int) -> Instrument:
    if stored := InstrumentVersion.objects.filter(code=code, number=number).first():
        return stored.instrument
    if code in library.codes() and library.builtin(code).version == number:
        return library.builtin(code)
    raise Http404
