"""Keeping a spreadsheet from running a cell of CSV as a formula."""

import re

FORMULA = re.compile(r"'*\s*[=+\-@＝＋－＠].", re.DOTALL)
NUMBER = re.compile(r"[+-](\d+([.,]\d+)*\.?|[.,]\d+)([eE][+-]?\d+)?")
KEPT_AS_TEXT = re.compile(r'="([^"]*)"')


def guarded(text: str) -> str:
    """Put an apostrophe before a possible formula, in a way that `unguarded` undoes exactly."""
    return f"'{text}" if FORMULA.match(text) and not NUMBER.fullmatch(text) else text


def unguarded(text: str) -> str:
    """Undo `guarded`, and also the `="007"` that other programs use to keep leading zeros."""
    if kept := KEPT_AS_TEXT.fullmatch(text):
        return kept[1]
    return text[1:] if text.startswith("'") and guarded(text[1:]) == text else text
