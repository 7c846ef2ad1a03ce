"""A client of the API that checks every answer it gets against the published schema."""

import re
from functools import cache

from django.test import Client
from jsonschema import Draft202012Validator

from accounts import api_tokens

ROOT = "/api/v1/"
ENROLMENT = {"code": "007", "language": "pt", "consent_on": "2027-03-09", "arm": "Proton"}
SUBMISSION = {
    "instrument": "mouth",
    "version": 1,
    "answers": {"dry": 1, "sore": 0, "pain": 0, "weight": None},
    "day": "2027-03-10",
    "mode": "own device",
    "language": "pt",
}


@cache
def schema():
    """With every object closed, so that a field which the schema leaves out is a fault too."""
    published = Client().get(ROOT + "schema/").json()
    for shape in published["components"]["schemas"].values():
        shape["additionalProperties"] = False
    return published


def operation(method, path):
    for pattern, methods in schema()["paths"].items():
        if re.fullmatch(re.sub(r"{\w+}", "[^/]+", pattern), path):
            return methods.get(method.lower())
    return None


class Program(Client):
    @classmethod
    def of(cls, user):
        secret = api_tokens.issue(name="A program", days=30, by=user)
        return cls(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {secret}"})

    def ask(self, method, path, body=None, key=None):
        path = path if path.startswith(("/", "http")) else ROOT + path
        headers = {} if key is None else {"Idempotency-Key": key}
        send = getattr(self, method.lower())
        reply = (
            send(path, body, content_type="application/json", headers=headers)
            if method != "GET"
            else send(path, body)
        )
        self._check(reply, operation(method, reply.request["PATH_INFO"]))
        return reply

    def read(self, path, **query):
        reply = self.ask("GET", path, query or None)
        assert reply.status_code == 200, reply.text
        return reply.json()

    def every(self, path, **query):
        """The records of all pages."""
        page = self.read(path, **query)
        return page["results"] + (self.every(page["next"]) if page["next"] else [])

    def _check(self, reply, described):
        if reply.status_code >= 400:
            shape = {"$ref": "#/components/schemas/Error"}
        else:
            content = described["responses"][str(reply.status_code)]["content"]
            if "application/json" not in content:
                return
            shape = content["application/json"]["schema"]
        checker = Draft202012Validator.FORMAT_CHECKER
        whole = shape | {"components": schema()["components"]}
        Draft202012Validator(whole, format_checker=checker).validate(reply.json())


def faults(reply):
    assert reply.status_code == 400, reply.text
    return {fault["place"]: fault["message"] for fault in reply.json()["faults"]}
