"""An answer as staff read it."""

from candor_base.text.multilingual import say
from questionnaires.definition import Instrument
from questionnaires.kinds import Code


def answer_in_words(instrument: Instrument, item: str, code: Code | None) -> str:
    """Return an option's label with its code, a number with its unit, or the text."""
    if code is None:
        return "No answer"
    kind = instrument.kind(item) if item in instrument.item else None
    if kind and (option := kind.option(code)):
        return f"{say(option.label)} ({code})"
    return f"{code} {say(kind.number.unit)}" if kind and kind.number else str(code)
