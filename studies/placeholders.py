"""No patient is shown placeholder text until someone has acknowledged it for that study."""

from collections.abc import Iterable

from django import forms
from django.db import transaction
from django.utils.translation import gettext as _

from accounts import audit
from candor_base.refusal import Fault, Refusal
from candor_base.text.prose import listed
from questionnaires.definition import Instrument
from questionnaires.models import InstrumentVersion
from studies.models import Study


def with_placeholder_text(instruments: Iterable[Instrument]) -> list[Instrument]:
    return [each for each in instruments if each.wording == "stand-in"]


def statement(instruments: Iterable[Instrument]) -> str:
    return (
        f"I understand that patients will read placeholder text in "
        f"{listed([each.name for each in instruments])}. It is not the validated questionnaire, "
        "and published norms and thresholds may not apply."
    )


def add_checkbox(form: forms.Form, instruments: list[Instrument]) -> None:
    """Add a required checkbox to the form, if there is placeholder text to acknowledge."""
    if instruments:
        form.fields["acknowledged"] = forms.BooleanField(
            label=statement(instruments), error_messages={"required": _("Tick this to continue.")}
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


def acknowledge_added(
    study: Study, added: Iterable[InstrumentVersion], *, acknowledged: bool, by: audit.Actor
) -> None:
    """Acknowledge the placeholder text of versions just added to a study, or refuse the write."""
    waiting = [version for version in added if version in study.unacknowledged]
    if waiting and not acknowledged:
        fault = Fault("acknowledged", "Placeholder text has to be acknowledged.")
        raise Refusal("The study was not changed.", [fault])
    acknowledge(study=study, versions=waiting, by=by)


def require_acknowledged(study: Study, codes: Iterable[str]) -> None:
    """Refuse if any of these instruments has placeholder text that is not acknowledged."""
    asked = set(codes)
    if names := [v.instrument.name for v in study.unacknowledged if v.code in asked]:
        raise Refusal(
            f"The placeholder text in {listed(names)} is not acknowledged yet, so no patient may "
            "be shown it. An administrator can acknowledge it on the study’s page."
        )
