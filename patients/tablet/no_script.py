"""Reading the plain form, for browsers that cannot run the tablet's script, as taps."""

import json
import unicodedata

from django.http import QueryDict
from django.utils import timezone

from candor_base.tokens import digest
from patients import responses
from patients.models import Response, Sitting
from patients.tablet import holding
from patients.tablet.taps import Delivery, Tap
from questionnaires.definition import Answers, Instrument
from questionnaires.kinds import AnswerKind, Code


def as_delivery(sitting: Sitting, part: Response, given: QueryDict) -> Delivery:
    """Convert a posted form to taps. Raise ValueError if the form is damaged."""
    now = timezone.now().timestamp()
    answers = read_answers(part.instrument, given)
    made: list[dict[str, object]] = [
        {"kind": "answer", "item": code, "value": answers[code]}
        for code in _changed(part, answers, given)
    ]
    part.answers = answers
    gaps_agreed = given.get("send") == "with-gaps" and not holding.lacks_required(part, answers)
    may_submit = gaps_agreed or not part.gaps or not part.is_unfinished
    if "language" in given:
        made.append({"kind": "language", "language": given["language"]})
    elif "leave" in given:
        made.append({"kind": "leave"})
    elif "save" not in given and may_submit:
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


def read_answers(instrument: Instrument, given: QueryDict) -> Answers:
    typed = {code: given.get(f"item-{code}", "") for code in instrument.item}
    return {code: parse_answer(instrument.kind(code), text) for code, text in typed.items()}


def parse_answer(kind: AnswerKind, text: str) -> Code | None:
    """Return the code of a typed answer, or None if it is invalid, so that it shows as a gap."""
    if kind.span:
        text = unicodedata.normalize("NFKC", text).replace(",", ".")
    try:
        return kind.accept(text.replace("\r\n", "\n"))
    except ValueError:
        return None


def _changed(part: Response, answers: Answers, given: QueryDict) -> list[str]:
    """List the items changed on this form, so that untouched ones overwrite no other answer."""
    shown = json.loads(given.get("shown", "")) if "shown" in given else part.answers
    if not isinstance(shown, dict):
        raise ValueError("shown should be an object")
    touched = given.get("touched", "").split()
    return [
        code
        for code, value in answers.items()
        if value != part.answers.get(code) and (value != shown.get(code) or code in touched)
    ]
