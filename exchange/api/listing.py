"""Pagination and filters for the API's lists."""

from datetime import datetime
from typing import Any

import django_filters
from django.db.models import Q, QuerySet
from django_filters.rest_framework import DjangoFilterBackend
from rest_framework.pagination import CursorPagination
from rest_framework.request import Request

from candor_base.refusal import Fault, Refusal, suggestion
from patients.models import Patient

MANY = 2000
"""Fewer changes than this are found by index. With more, a scan in order soon fills a page."""


class Pages(CursorPagination):
    """Paginates by cursor, so that no record is skipped or repeated while others are added."""

    ordering = "id"
    page_size = 200
    page_size_query_param = "page_size"
    max_page_size = 1000

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        link = {"type": ["string", "null"], "format": "uri"}
        properties = {"next": link, "previous": link, "results": schema}
        return {"type": "object", "required": list(properties), "properties": properties}


class Filters(DjangoFilterBackend):  # type: ignore[misc]
    def filter_queryset(self, request: Request, queryset: QuerySet[Any], view: Any) -> Any:
        """Refuse unknown filters, as ignoring a misspelt one would return too many records."""
        filters = self.get_filterset_class(view, queryset)
        known = {*(filters.base_filters if filters else ()), "cursor", "page_size"}
        if unknown := [name for name in request.query_params if name not in known]:
            faults = [
                Fault(n, f"is not a filter of this list{suggestion(n, known)}") for n in unknown
            ]
            raise Refusal("The request has faults.", faults)
        return super().filter_queryset(request, queryset, view)


class PatientRecordFilters(django_filters.FilterSet):  # type: ignore[misc]
    changed_since = django_filters.IsoDateTimeFilter(
        method="since", help_text="Such as `2027-03-10T12:00:00Z`. With no zone, it is UTC."
    )
    to_patient = ""

    def since(self, records: QuerySet[Any], name: str, moment: datetime) -> QuerySet[Any]:
        """Keep records that changed, or whose patient did, as they show the participant ID."""
        own = Q(changed_at__gte=moment)
        patients = Patient.objects.filter(own)
        of_patient = Q(**{f"{self.to_patient}pk__in": patients})
        keys = records.model.objects.values_list("pk", flat=True)
        changed = list(keys.filter(own).union(keys.filter(of_patient), all=True)[:MANY])
        return records.filter(Q(pk__in=changed) if len(changed) < MANY else own | of_patient)

    def of_patient(self, records: QuerySet[Any], name: str, code: str) -> QuerySet[Any]:
        return records.filter(**{f"{self.to_patient}pk__in": Patient.objects.filter(code=code)})


def participant_id() -> Any:
    return django_filters.CharFilter(method="of_patient", help_text="A participant ID.")


def equal_to(path: str, hint: str = "") -> Any:
    return django_filters.CharFilter(path, help_text=hint)
