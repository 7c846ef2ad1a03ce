"""The number that an item bears on paper and on every staff page.

It comes from the item's code wherever it can. So question 31 on paper is `q31` in exports and
reports, and keeps its number when a later version or a short form leaves other items out.
"""

import re
from collections.abc import Sequence

from questionnaires.kinds import AnswerKind

NUMBERED = re.compile(r"(?P<stem>.*?)0*(?P<number>[0-9]+[a-z]?)", re.IGNORECASE)
LONGEST_PRINTED_STEM = 3
KEYS = "123456789abcdefghijklmnopqrstuvwxyz"


def numbers(codes: Sequence[str]) -> dict[str, str]:
    """Give each code a number of its own: 31 for q31, GP1 for gp1 among gs1, or else its place."""
    found = _from_codes(codes)
    if len(found) * 2 <= len(codes) or len(set(found.values())) < len(found):
        found = {}
    digits = (re.match("[0-9]+", number) for number in found.values())
    last = max((int(each[0]) for each in digits if each), default=0)
    for place, code in enumerate(codes, 1):
        if code not in found:
            last = max(last + 1, place)
            found[code] = str(last)
    return {code: found[code] for code in codes}


def option_keys(kind: AnswerKind) -> list[str]:
    """Give each option the key printed beside it: its code if one key types it, else its place."""
    codes = [str(option.value) for option in kind.options]
    if all(len(code) == 1 for code in codes):
        return codes
    return [KEYS[place : place + 1] for place in range(len(codes))]


def _from_codes(codes: Sequence[str]) -> dict[str, str]:
    parts = {code: match for code in codes if (match := NUMBERED.fullmatch(code))}
    if len({match["stem"].casefold() for match in parts.values()}) == 1:
        return {code: match["number"] for code, match in parts.items()}
    short = (code for code, match in parts.items() if len(match["stem"]) <= LONGEST_PRINTED_STEM)
    return {code: code.upper() for code in short}
