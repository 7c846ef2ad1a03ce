"""The rules by which a response raises an alert. See docs/protocols.md."""

from collections.abc import Mapping
from typing import Annotated, Self

from pydantic import Field, PlainValidator, model_validator

from candor_base.definitions import Part
from candor_base.refusal import suggestion
from candor_base.text.multilingual import say
from questionnaires.definition import Instrument
from questionnaires.kinds import Code, as_code
from questionnaires.parts import Threshold
from questionnaires.recoding import Recoding


class AlertRule(Part):
    """A score past a limit, a score worse than at baseline, or one severe answer."""

    instrument: str
    scale: str | None = None
    item: str | None = None
    over: float | None = None
    under: float | None = None
    worse_by: float | None = Field(default=None, gt=0)
    answers: tuple[Annotated[Code, PlainValidator(as_code)], ...] = ()

    @model_validator(mode="after")
    def _is_one_test(self) -> Self:
        tests = sum(each is not None for each in (self.over, self.under, self.worse_by))
        tests += bool(self.answers)
        if bool(self.scale) == bool(self.item):
            raise ValueError("needs either a scale or an item")
        if self.item and (tests != 1 or self.worse_by):
            raise ValueError("an item needs exactly one of answers, over and under")
        if self.scale and (tests > 1 or self.answers):
            raise ValueError("a scale takes one of over, under and worse_by")
        return self

    @property
    def key(self) -> str:
        """A text that identifies the rule, whatever its position among the study's rules."""
        return self.model_dump_json(exclude_defaults=True)

    def limit(self, instrument: Instrument) -> Threshold | None:
        """Return the rule's own limit or, if it has no test, its scale's threshold."""
        if self.over is not None or self.under is not None:
            return Threshold(over=self.over, under=self.under)
        return instrument.scale[self.scale].threshold if self.scale and not self.worse_by else None

    def fault(self, instrument: Instrument) -> str | None:
        """Return why the rule could never raise an alert on this instrument, or None."""
        name, known = (self.scale, instrument.scale) if self.scale else (self.item, instrument.item)
        if name is None or name not in known:
            what = "a scale" if self.scale else "an item"
            return f"{name} is not {what} of {instrument.code}{suggestion(name or '', known)}"
        if self.answers:
            odd = [code for code in self.answers if not instrument.kind(name).option(code)]
            return f"{odd[0]} is not an option of {name}" if odd else None
        scale = instrument.scale[name] if self.scale else None
        bounds = instrument.bounds(scale) if scale else instrument.kind(name).bounds
        if bounds is None:
            return f"{name} has no numbers to compare"
        if self.worse_by:
            is_possible = self.worse_by <= bounds[1] - bounds[0]
        elif limit := self.limit(instrument):
            is_possible = any(map(limit.passed_by, bounds))
        else:
            return f"{name} has no threshold of its own, so give over, under or worse_by"
        return None if is_possible else f"{name} runs from {bounds[0]:g} to {bounds[1]:g}"

    def drift(self, old: Instrument, new: Instrument) -> str | None:
        """Say how the rule changes its meaning, if the new version has recoded what it tests."""
        if self.fault(old) or self.fault(new):
            return None
        watched = [self.item] if self.item else old.items_beneath(old.scale[self.scale or ""])
        kept = (code for code in watched if code in new.item)
        if not any(Recoding.between(old.kind(c), new.kind(c)).changes_meaning for c in kept):
            return None
        now = ""
        if self.scale:
            now = " Its scale runs from {:g} to {:g}.".format(*new.bounds(new.scale[self.scale]))
        elif self.item and self.answers:
            now = f" It would be raised by “{self._severe(new, self.item)}”."
        return f"The alert “{self.caption(old)}” depends on options whose codes have changed.{now}"

    def in_words(self, instrument: Instrument) -> str:
        if self.item:
            return f"{instrument.item[self.item].label}: {self._severe(instrument, self.item)}"
        test = f"{self.worse_by:g} or more worse than at baseline" if self.worse_by else None
        return f"{instrument.scale[self.scale or ''].label}: {test or self.limit(instrument)}"

    def caption(self, instrument: Instrument) -> str:
        """Describe the rule for a page, with an item's number and question as on paper."""
        if not self.item:
            return self.in_words(instrument)
        question = instrument.caption(self.item)
        pause = ":" if question[-1].isalnum() else ""
        return f"{question}{pause} {self._severe(instrument, self.item)}"

    def _severe(self, instrument: Instrument, item: str) -> str:
        options = instrument.kind(item).options
        chosen = [say(option.label) for option in options if option.value in self.answers]
        return " or ".join(chosen) or str(self.limit(instrument))

    def on_answers(self, instrument: Instrument, answers: Mapping[str, Code | None]) -> str | None:
        """Return the answer in words if it meets the rule and its item is shown."""
        if self.item is None or (code := answers.get(self.item)) is None:
            return None
        option = instrument.kind(self.item).option(code)
        points, limit = option.points if option else code, self.limit(instrument)
        is_past = limit and isinstance(points, int | float) and limit.passed_by(points)
        is_severe = is_past or code in self.answers
        if is_severe and any(item.code == self.item for item in instrument.shown(answers)):
            return f"Answered “{say(option.label)}”" if option else f"Answered {code}"
        return None

    def on_score(self, instrument: Instrument, score: float, baseline: float | None) -> str | None:
        if limit := self.limit(instrument):
            return f"Scored {score:.1f}" if limit.passed_by(score) else None
        if baseline is None or self.worse_by is None or self.scale is None:
            return None
        sign = 1 if instrument.scale[self.scale].higher_is == "worse" else -1
        is_worse = round(sign * (score - baseline), 9) >= self.worse_by
        return f"Scored {score:.1f}, from {baseline:.1f} at baseline" if is_worse else None
