"""What the API's views and request bodies have in common."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, serializers
from rest_framework.generics import GenericAPIView
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request
from rest_framework.views import APIView

from accounts.models import User
from accounts.sessions import staff
from candor_base.refusal import suggestion
from studies import access
from studies.access import Ability
from studies.models import Study


class Endpoint(GenericAPIView[Any]):
    ability: Ability | None = Ability.SEE_PATIENTS
    """What the user needs in the study that the address names."""

    @property
    def user(self) -> User:
        return staff(self.request)

    @cached_property
    def study(self) -> Study:
        return access.study_for(self.user, self.kwargs["study"], self.ability)

    def given(self, body: type["Body"]) -> dict[str, Any]:
        read = body(data=self.request.data)
        read.is_valid(raise_exception=True)
        return dict(read.validated_data)


class Body(serializers.Serializer[Any]):
    def to_internal_value(self, data: Any) -> Any:
        """Refuse unknown keys, as ignoring a misspelt one would lose its value."""
        keys = data if isinstance(data, Mapping) else ()
        if unknown := [key for key in keys if key not in self.fields]:
            raise serializers.ValidationError(
                {key: f"is not a key here{suggestion(key, self.fields)}" for key in unknown}
            )
        return super().to_internal_value(data)


class Shown(serializers.Serializer[Any]):
    """A record as the API gives it."""


class AnyType(DefaultContentNegotiation):
    def select_renderer(self, request: Request, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


class FileEndpoint(Endpoint):
    """Returns a file, whatever type the client says it accepts. Its errors are still JSON."""

    content_negotiation_class = AnyType


@extend_schema(exclude=True)
class UnknownAddress(APIView):
    """Replies 404 to any other address under the API."""

    permission_classes = ()

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        raise exceptions.NotFound("The API has no such address. Addresses end in a slash.")
