"""Participant IDs that differ only by case, spacing, dashes or the width of their characters.

IDs are exact text, so these are different patients. Staff are warned, as it is often a mistake.
"""

import unicodedata
from collections.abc import Iterable, Iterator

from candor_base.refusal import MOST_LISTED
from patients.models import Patient
from studies.models import Study

IGNORED = {"Pd", "Zs", "Cf"}
"""Unicode's dashes, spaces and invisible marks."""
ALSO_IGNORED = "_\t\N{MINUS SIGN}\N{KATAKANA-HIRAGANA PROLONGED SOUND MARK}"
"""What people and keyboards put for a dash or a space."""


def normalise(code: str) -> str:
    """Reduce an ID to what its look-alikes share. Zeros stay: 007 is not 7."""
    plain = unicodedata.normalize("NFKC", code).casefold()
    kept = (c for c in plain if c not in ALSO_IGNORED and unicodedata.category(c) not in IGNORED)
    return "".join(kept)


def warnings(study: Study, codes: Iterable[str], *, renamed: Patient | None = None) -> list[str]:
    """Warn of each new ID that looks like one in the study, or like an earlier one of `codes`.

    `renamed` is the patient whose ID is being changed, and who cannot be mistaken for themselves.
    """
    found = list(_warnings(study, codes, renamed))
    rest = len(found) - MOST_LISTED
    return found if rest <= 0 else [*found[:MOST_LISTED], f"There are {rest:,} more like these."]


def _warnings(study: Study, codes: Iterable[str], renamed: Patient | None) -> Iterator[str]:
    stored = dict(study.patients.order_by("pk").values_list("code", "pk"))
    others = (code for code, pk in stored.items() if renamed is None or pk != renamed.pk)
    first = {normalise(code): code for code in others}
    for code in codes:
        other = code if code in stored else first.setdefault(normalise(code), code)
        if other != code:
            where = "is in this study already" if other in stored else "is in this file too"
            yield (
                f"The ID “{code}” looks like “{other}”, which {where}. "
                "They would be two different patients."
            )
