"""Following options, and the conditions that test them, when their codes change."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from candor_base.text.multilingual import say
from questionnaires.conditions import ORDERINGS, Comparison, Condition, Junction
from questionnaires.kinds import AnswerKind, Code

Labelled = Sequence[tuple[Code, str]]
"""A set of options, each as its code and its label."""


@dataclass(frozen=True)
class Recoding:
    """One item's options, before and after. An option is known by its label."""

    old: Labelled
    new: Labelled
    is_same_set: bool = True
    """False if the item has been given another set of options."""

    @classmethod
    def between(cls, old: AnswerKind, new: AnswerKind) -> "Recoding":
        before, after = ([(o.value, say(o.label)) for o in kind.options] for kind in (old, new))
        return cls(before, after)

    @cached_property
    def codes(self) -> dict[Code, Code]:
        """The new code of each old one, except for options that are removed or ambiguous."""
        old, new = dict(self.old), dict(self.new)
        if len(old) < len(self.old) or len(new) < len(self.new):
            return {}
        found: dict[Code, Code] = {}
        for code, label in old.items():
            alike = [other for other, words in new.items() if words == label]
            if code in alike or (len(alike) == 1 and list(old.values()).count(label) == 1):
                found[code] = code if code in alike else alike[0]
        is_reworded = old.keys() == new.keys() and all(a == b for a, b in found.items())
        return {code: code for code in old} if is_reworded and self.is_same_set else found

    @property
    def changes_meaning(self) -> bool:
        """Whether any old code now means a different option, or none."""
        return self.old != self.new and any(self.codes.get(code) != code for code, _ in self.old)

    def carried(self, test: Comparison) -> Comparison | None:
        """Rewrite a comparison to hold for the same options, or return None if that is unsure."""
        if test.operator == "answered":
            return test
        moved = replace(test, values=tuple(self.codes.get(value, value) for value in test.values))
        if test.operator not in ORDERINGS:
            return moved if all(value in self.codes for value in test.values) else None
        codes = [*test.values, *(code for code, _ in (*self.old, *self.new))]
        if len(self.codes) < len(self.new) or any(isinstance(code, str) for code in codes):
            return None
        wanted = [new for old, new in self.codes.items() if test.holds({test.item: old})]
        for each in (test, moved):
            if wanted and wanted == [c for c in self.codes.values() if each.holds({test.item: c})]:
                return each
        return Comparison(test.item, "in", tuple(wanted)) if wanted else None


def carried(condition: Condition, recodings: Mapping[str, Recoding]) -> Condition | None:
    """Rewrite a condition after these items' recodings, or return None if any part is unsure."""
    if isinstance(condition, Comparison):
        recoding = recodings.get(condition.item)
        return recoding.carried(condition) if recoding else condition
    parts = [found for part in condition.parts if (found := carried(part, recodings))]
    is_whole = len(parts) == len(condition.parts)
    return Junction(condition.operator, tuple(parts)) if is_whole else None
