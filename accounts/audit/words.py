"""Plain words for what audit entries store. Pages show these; the CSV has the stored values."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext, gettext_lazy

from candor_base.text.prose import written

ACTIONS = {
    "account opened": gettext_lazy("Account activated"),
    "alert taken back": gettext_lazy("Alert retracted"),
    "held answers given": gettext_lazy("Held answers moved to the next patient"),
    "held answers set aside": gettext_lazy("Held answers rejected"),
    "import rematched": gettext_lazy("Import settings changed"),
    "instrument published": gettext_lazy("Questionnaire published"),
    "rater set aside": gettext_lazy("Rater excluded"),
    "role taken": gettext_lazy("Role removed"),
    "export permission taken": gettext_lazy("Export permission removed"),
    "second factor removed": gettext_lazy("Two-factor authentication turned off"),
    "second factor set up": gettext_lazy("Two-factor authentication turned on"),
    "sitting ended": gettext_lazy("Session on a device ended"),
    "stand-in wording acknowledged": gettext_lazy("Placeholder text acknowledged"),
    "taps refused": gettext_lazy("Answers from a device refused"),
    "unfinished response taken over": gettext_lazy("Unfinished response completed by staff"),
    "wrong second factor given": gettext_lazy("Wrong authentication code entered"),
}
LABELS = {
    "about": gettext_lazy("Rule"),
    "after": gettext_lazy("Recorded"),
    "before": gettext_lazy("Before"),
    "born": gettext_lazy("Date of birth"),
    "consent_on": gettext_lazy("Consent given on"),
    "email": gettext_lazy("E-mail address"),
    "instrument": gettext_lazy("Questionnaire"),
    "instruments": gettext_lazy("Questionnaires"),
    "is_active": gettext_lazy("Account is active"),
    "is_administrator": gettext_lazy("Administrator"),
    "needs_second_factor": gettext_lazy("Two-factor authentication required"),
    "number": gettext_lazy("Version"),
    "reasked": gettext_lazy("Questionnaires changed"),
    "sha256": gettext_lazy("File checksum"),
    "turn": gettext_lazy("Reminder number"),
}
EMPTY: tuple[object, ...] = (None, "", [], {})


def label(key: str) -> str:
    return str(LABELS.get(key) or capfirst(key.replace("_", " ")))


def as_text(value: Any) -> str:
    if isinstance(value, dict) and value:
        return "; ".join(_parts(value))
    if isinstance(value, list):
        return ", ".join(_nested(each) for each in value if each not in EMPTY) or gettext("none")
    if isinstance(value, bool):
        return gettext("yes") if value else gettext("no")
    if isinstance(value, float):
        return f"{value:.10g}"
    if isinstance(value, str) and re.fullmatch(r"\d{4}-\d\d-\d\d(T[\d:.]+Z)?", value):
        with suppress(ValueError):
            return written(date.fromisoformat(value[:10]))
    return gettext("none") if value in EMPTY else str(value)


def _parts(details: dict[str, Any]) -> Iterator[str]:
    pair = ("before", "after") if {"before", "after"} <= details.keys() else ()
    yield from (f"{label(k)}: {_nested(v)}" for k, v in details.items() if k not in pair)
    if pair:
        before, after = details["before"], details["after"]
        if not (isinstance(before, dict) and isinstance(after, dict)):
            before, after = {gettext("Changed"): before}, {gettext("Changed"): after}
        for key in before | after:
            if (old := _nested(before.get(key))) != (new := _nested(after.get(key))):
                change = gettext("{label}: from {old} to {new}")
                yield change.format(label=label(key), old=old, new=new)


def _nested(value: Any) -> str:
    return f"({as_text(value)})" if value and isinstance(value, dict) else as_text(value)
