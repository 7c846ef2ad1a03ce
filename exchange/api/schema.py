"""The OpenAPI schema, and a page that shows it with nothing from another host."""

from functools import cache
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.openapi import AutoSchema

from exchange.api.errors import ErrorSerializer

Node = dict[str, Any]


class BearerScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = "exchange.api.authentication.Bearer"
    name = "token"

    def get_security_definition(self, auto_schema: AutoSchema) -> Node:
        return {"type": "http", "scheme": "bearer"}


class Described(AutoSchema):
    """Adds the shared error reply, and the view's tag, to every operation."""

    def get_operation(self, *args: Any, **kwargs: Any) -> Node | None:
        if operation := super().get_operation(*args, **kwargs):
            shape = self.resolve_serializer(ErrorSerializer(), "response").ref
            content = {"application/json": {"schema": shape}}
            operation["responses"]["default"] = {"description": "An error", "content": content}
        return operation

    def get_tags(self) -> list[str]:
        return [getattr(self.view, "tag", "Other")]


@cache
def _schema() -> Node:
    return SchemaGenerator().get_schema(public=True)  # type: ignore[no-any-return, no-untyped-call]


@login_not_required
def page(request: HttpRequest) -> HttpResponse:
    operations = [
        _operation(method, path, operation)
        for path, methods in _schema()["paths"].items()
        for method, operation in methods.items()
    ]
    return render(request, "exchange/api.html", {"operations": operations})


def _operation(method: str, path: str, operation: Node) -> Node:
    status, reply = next(iter(operation["responses"].items()))
    asked = [each for each in operation.get("parameters", ()) if each["in"] != "path"]
    parameters = [(p["name"], _kind(p["schema"]), p.get("description", "")) for p in asked]
    return {
        "id": operation["operationId"],
        "tag": operation["tags"][0],
        "method": method.upper(),
        "path": path,
        "about": operation.get("description", ""),
        "parts": {
            "Parameters": parameters,
            "Send": _fields(operation.get("requestBody", {}), marks_required=True),
            _("Reply, {status}").format(status=status): _fields(reply),
        },
    }


def _fields(body: Node, *, marks_required: bool = False) -> list[tuple[str, str, str]]:
    shape = _resolved(body.get("content", {}).get("application/json", {}).get("schema", {}))
    shape = _resolved(shape.get("properties", {}).get("results", shape))
    shape = _resolved(shape.get("items", shape))
    required = shape.get("required", ()) if marks_required else ()
    return [
        (name, _kind(field) + _(", required") * (name in required), field.get("description", ""))
        for name, field in shape.get("properties", {}).items()
    ]


def _resolved(shape: Node) -> Node:
    name = shape.get("$ref", "").rpartition("/")[2]
    return _schema()["components"]["schemas"][name] if name else shape


def _kind(field: Node) -> str:
    kinds = _resolved(field).get("type", "any")
    kinds = [kinds] if isinstance(kinds, str) else kinds
    if "enum" in field:
        return " | ".join(map(str, filter(None, field["enum"])))
    return " or ".join(field.get("format", k) if k == "string" else k for k in kinds)
