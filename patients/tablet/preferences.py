"""The language and text size that a patient chooses, and how long they are kept."""

from dataclasses import dataclass

from patients.models import Patient, Response, Sitting
from studies.checks import common_languages

CHOSEN = "language", "language_chosen", "text_size"
"""The fields of a sitting that a patient's choices change."""


@dataclass(frozen=True)
class Choices:
    """What a patient chose on a screen before their questions. None is no choice."""

    language: str | None = None
    text_size: int | None = None


NO_CHOICES = Choices()


def languages(sitting: Sitting, parts: list[Response]) -> list[str]:
    """List the study's languages that cover all of these questionnaires."""
    return common_languages(sitting.patient.study.protocol, [part.instrument for part in parts])


def earlier_choices(patient: Patient, parts: list[Response]) -> Choices:
    """Return the last sitting's text size, and its language if it asked these same parts."""
    last = patient.sittings.exclude(ended_because=Sitting.Ending.NOT_ME).order_by("pk").last()
    if last is None:
        return NO_CHOICES
    resumes = last.language_chosen and last.responses.filter(pk__in=[p.pk for p in parts]).exists()
    return Choices(last.language if resumes else None, last.text_size)


def apply_choices(choices: Choices, sitting: Sitting) -> None:
    """Set what was chosen, without saving. A language that is not on offer is ignored."""
    is_change = choices.language not in (None, sitting.language)
    if is_change and choices.language in languages(sitting, sitting.parts()):
        sitting.language, sitting.language_chosen = choices.language, True
    if choices.text_size is not None:
        sitting.text_size = choices.text_size
