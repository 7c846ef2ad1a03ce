"""The plain form, for a browser that cannot run the tablet's script, read as the same taps."""

import json
import unicodedata

from django.http import QueryDict
from django.utils import timezone

from candor_base.tokens import digest
from patients import responses
from patients.models import Response, Sitting
from patients.tablet import questions
from patients.tablet.taps import Delivery, Tap
from questionnaires.definition import Answers
from questionnaires.kinds import AnswerKind, Code


def as_delivery(sitting: Sitting, part: Response, given: QueryDict) -> Delivery:
    """The taps that a posted form amounts to. Raises ValueError if the form is damaged."""
    now = timezone.now().timestamp()
    answers = {
        code: typed(part.instrument.kind(code), given.get(f"item-{code}", ""))
        for code in part.instrument.item
    }
    made: list[dict[str, object]] = [
        {"kind": "answer", "item": code, "value": answers[code]}
        for code in _changed(part, answers, given)
    ]
    part.answers = answers
    if "language" in given:
        made.append({"kind": "language", "language": given["language"]})
    elif "leave" in given:
        made.append({"kind": "leave"})
    elif "save" not in given and _may_submit(sitting, part, given):
        made.append({"kind": "submit", "reviewed": responses.as_submitted(part, answers)})
    else:
        made.append({"kind": "active"})
    if "save" not in given:  # the same form is posted again when the patient sends it
        made[0]["seconds"] = max(0, now - float(given.get("shown_at", "")))
    common = {"at": now, "earliest": now, "latest": now, "response": part.pk, "from_form": True}
    return Delivery(
        key=sitting.key,
        # Named by its content, so that the same form sent twice is taken once.
        page=digest(given.urlencode())[:16],
        sent_at=now,
        taps=[Tap.model_validate({"number": n, **common, **tap}) for n, tap in enumerate(made, 1)],
    )


def typed(kind: AnswerKind, text: str) -> Code | None:
    """The answer's code. What is no answer becomes a gap, which the patient is then shown."""
    if kind.span:
        text = unicodedata.normalize("NFKC", text).replace(",", ".")
    try:
        return kind.accept(text.replace("\r\n", "\n"))
    except ValueError:
        return None


def _changed(part: Response, answers: Answers, given: QueryDict) -> list[str]:
    """The items that the patient changed on this form. One left alone undoes no other answer."""
    shown = json.loads(given.get("shown", "")) if "shown" in given else part.answers
    if not isinstance(shown, dict):
        raise ValueError("shown should be an object")
    touched = given.get("touched", "").split()
    return [
        code
        for code, value in answers.items()
        if value != part.answers.get(code) and (value != shown.get(code) or code in touched)
    ]


def _may_submit(sitting: Sitting, part: Response, given: QueryDict) -> bool:
    laid_out = questions.unfinished([part], sitting.patient.study.protocol)
    gaps_agreed = given.get("send") == "with-gaps"
    return all(not each.gaps or (gaps_agreed and each.may_be_sent) for each in laid_out)
