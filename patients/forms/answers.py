"""Answers that staff type: a correction, an interview, a paper form."""

from datetime import date
from typing import Any

from django import forms

from accounts.forms import DayField, ReasonForm
from patients.forms.fields import choice
from patients.models import Response
from questionnaires.definition import Answers, Instrument, Item
from questionnaires.kinds import as_code
from questionnaires.languages import english_name
from questionnaires.text import say


class AnswerField(forms.CharField):
    """Staff's way to give one item's answer."""

    def __init__(self, instrument: Instrument, item: Item, **options: Any) -> None:
        kind = self.kind = instrument.kind(item.code)
        if kind.options:
            choices = [(o.value, f"{o.value}: {say(o.label)}") for o in kind.options]
            options["widget"] = forms.Select(choices=[("", "No answer"), *choices])
        elif kind.span:
            options["help_text"] = f"From {kind.span.min:g} to {kind.span.max:g}"
        else:
            options["widget"] = forms.Textarea({"rows": 3})
        super().__init__(label=instrument.caption(item.code), required=False, **options)

    def clean(self, value: Any) -> Any:
        text = super().clean(value).replace("\r\n", "\n")
        try:
            return (
                self.kind.accept(text.replace(",", ".") if self.kind.span else text)
                if text
                else None
            )
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None

    def has_changed(self, initial: Any, data: Any) -> bool:
        before, after = (" ".join(str("" if v is None else v).split()) for v in (initial, data))
        if self.kind.text:
            return before != after
        return (before and as_code(before)) != (after and as_code(after))


class CorrectionForm(ReasonForm):
    """Only what this user changed is sent, so that a colleague's correction is not undone."""

    def __init__(self, data: Any, *, response: Response) -> None:
        super().__init__(data)
        self.response, instrument = response, response.instrument
        for item in instrument.items:
            self.fields[f"item-{item.code}"] = AnswerField(
                instrument, item, initial=response.answers.get(item.code), show_hidden_initial=True
            )

    def clean(self) -> None:
        if self.errors:
            return
        changes = self.changes()
        shown = self.response.instrument.shown(self.response.answers | changes)
        for code in changes.keys() - {item.code for item in shown}:
            if changes[code] is not None:
                self.add_error(f"item-{code}", "With the other answers, this item is not asked.")

    def answers(self) -> list[forms.BoundField]:
        return [field for field in self if field.name != "reason"]

    def changes(self) -> Answers:
        changed = [name for name in self.changed_data if name != "reason"]
        return {name.removeprefix("item-"): self.cleaned_data[name] for name in changed}


class EntryForm(forms.Form):
    day = DayField(label="Answered on")
    had_help = forms.BooleanField(label="The patient had help", required=False)

    def __init__(
        self, data: Any, *, instrument: Instrument, begun: Answers, language: str, day: date | None
    ) -> None:
        super().__init__(data, initial={"day": day, "language": language})
        self.instrument = instrument
        offered = [(tag, english_name(tag)) for tag in instrument.offered_languages]
        self.fields["language"] = choice("Answered in", offered)
        for item in instrument.items:
            self.fields[f"item-{item.code}"] = AnswerField(
                instrument, item, initial=begun.get(item.code)
            )

    def answers(self) -> Answers:
        return {code: self.cleaned_data[f"item-{code}"] for code in self.instrument.item}
