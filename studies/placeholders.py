"""No patient is shown placeholder text until someone has acknowledged it for that study."""

from collections.abc import Iterable

from django import forms
from django.db import transaction

from accounts import audit
from candor_base.refusal import Fault, Refusal
from questionnaires.definition import Instrument
from questionnaires.explanation import series
from questionnaires.models import InstrumentVersion
from studies.models import Study


def among(instruments: Iterable[Instrument]) -> list[Instrument]:
    return [each for each in instruments if each.wording == "stand-in"]


def statement(instruments: Iterable[Instrument]) -> str:
    return (
        f"I understand that patients will read placeholder text in "
        f"{series([each.name for each in instruments])}. It is not the validated questionnaire, "
        "and published norms and thresholds need not hold."
    )


def ask_on(form: forms.Form, instruments: list[Instrument]) -> None:
    """Give the form a box that must be ticked, if there is anything to acknowledge."""
    if instruments:
        form.fields["acknowledged"] = forms.BooleanField(
            label=statement(instruments), error_messages={"required": "Tick this to go on."}
        )


@transaction.atomic
def acknowledge(*, study: Study, versions: list[InstrumentVersion], by: audit.Actor) -> None:
    if versions:
        study.acknowledged.add(*versions)
        audit.record(
            by,
            "stand-in wording acknowledged",
            study,
            versions={version.code: version.number for version in versions},
            statement=statement(version.instrument for version in versions),
        )


def settle(
    study: Study, added: Iterable[InstrumentVersion], *, acknowledged: bool, by: audit.Actor
) -> None:
    """Within a write that has given a running study these versions."""
    waiting = [version for version in added if version in study.unacknowledged]
    if waiting and not acknowledged:
        fault = Fault("acknowledged", "Placeholder text has to be acknowledged.")
        raise Refusal("The study was not changed.", [fault])
    acknowledge(study=study, versions=waiting, by=by)


def require(study: Study, codes: Iterable[str]) -> None:
    """Call it before these instruments are put to a patient."""
    asked = set(codes)
    if names := [v.instrument.name for v in study.unacknowledged if v.code in asked]:
        raise Refusal(
            f"The placeholder text in {series(names)} is not acknowledged yet, so no patient may "
            "be shown it. An administrator can acknowledge it on the study’s page."
        )
