"""Answers that staff type: a correction, an interview, a paper form."""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any

from django import forms

from accounts.forms import DayField, ReasonForm
from candor_base.confirmations import ConfirmationForm
from candor_base.text.languages import english_name
from candor_base.text.multilingual import say
from patients import responses
from patients.entry_conflicts import Destination, FormEntry
from patients.forms.fields import choice
from patients.models import Response
from questionnaires.definition import Answers, Instrument
from questionnaires.kinds import as_code
from questionnaires.numbering import option_keys
from questionnaires.parts import Item


class AnswerField(forms.CharField):
    """A form field for one item's answer."""

    def __init__(self, instrument: Instrument, item: Item, **options: Any) -> None:
        kind = self.kind = instrument.kind(item.code)
        if kind.options:
            choices = [
                (option.value, f"{key}: {say(option.label)}".removeprefix(": "))
                for option, key in zip(kind.options, option_keys(kind), strict=True)
            ]
            options["widget"] = forms.Select(choices=[("", "No answer"), *choices])
        elif kind.span:
            options["help_text"] = f"From {kind.span.min:g} to {kind.span.max:g}"
        else:
            options["widget"] = forms.Textarea({"rows": 3})
        super().__init__(label=instrument.caption(item.code), required=False, **options)

    def clean(self, value: Any) -> Any:
        text = super().clean(value).replace("\r\n", "\n")
        if not text:
            return None
        try:
            return self.kind.accept(text.replace(",", ".") if self.kind.span else text)
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None

    def has_changed(self, initial: Any, data: Any) -> bool:
        before, after = (" ".join(str("" if v is None else v).split()) for v in (initial, data))
        if self.kind.text:
            return before != after
        return (before and as_code(before)) != (after and as_code(after))


class CorrectionForm(ConfirmationForm, ReasonForm):
    """Edits a response. Only changed answers are saved, to keep a colleague's correction."""

    def __init__(self, data: Any, *, response: Response) -> None:
        super().__init__(data)
        self.response, instrument = response, response.instrument
        for item in instrument.items:
            self.fields[f"item-{item.code}"] = AnswerField(
                instrument, item, initial=response.answers.get(item.code), show_hidden_initial=True
            )

    def clean(self) -> None:
        if not self.errors:
            for fault in responses.unasked(self.response, self.changes(), self.response.answers):
                self.add_error(fault.place, fault.message)

    def find_warnings(self) -> Iterator[str]:
        """Warn of each answer that both this user and a colleague have changed."""
        for code, mine in self.changes().items():
            name, now = f"item-{code}", self.response.answers.get(code)
            option = self.response.instrument.kind(code).option(now)
            words = say(option.label) if option else "no answer" if now is None else now
            seen = self.data.get(self[name].html_initial_name)
            if seen is not None and now != mine and self.fields[name].has_changed(now, seen):
                yield (
                    f"Question {self.response.instrument.number(code)} was changed to "
                    f"“{words}” after you opened this page. "
                    "Your answer would replace that."
                )

    def answers(self) -> list[forms.BoundField]:
        return [field for field in self if field.name != "reason"]

    def changes(self) -> Answers:
        changed = [name for name in self.changed_data if name != "reason"]
        return {name.removeprefix("item-"): self.cleaned_data[name] for name in changed}


class EntryForm(ConfirmationForm):
    day = DayField(label="Answered on")
    had_help = forms.BooleanField(label="The patient had help", required=False)

    def __init__(
        self,
        data: Any,
        *,
        instrument: Instrument,
        begun: Answers,
        language: str,
        day: date | None,
        form_entry: FormEntry | None = None,
    ) -> None:
        super().__init__(data, initial={"day": day, "language": language})
        self.instrument, self.form_entry = instrument, form_entry
        offered = [(tag, english_name(tag)) for tag in instrument.offered_languages]
        self.fields["language"] = choice("Answered in", offered)
        for item in instrument.items:
            field = AnswerField(instrument, item, initial=begun.get(item.code))
            self.fields[f"item-{item.code}"] = field
        if form_entry:
            self._offer_places(form_entry)

    def answers(self) -> Answers:
        return {code: self.cleaned_data[f"item-{code}"] for code in self.instrument.item}

    def clean_place(self) -> Destination | None:
        if self.form_entry is None:
            return None
        chosen = self.cleaned_data["place"]
        return self.form_entry.places[chosen] if chosen else Destination(self.form_entry.visit)

    def find_warnings(self) -> Iterable[str]:
        given = self.cleaned_data
        return self.form_entry.warnings(given["place"], given["day"]) if self.form_entry else ()

    @property
    def asks_for_place(self) -> bool:
        is_chosen = bool(self.data.get("place"))
        return self.fields["place"].required or bool(self.confirmation.warnings) or is_chosen

    def _offer_places(self, form_entry: FormEntry) -> None:
        """Add the choice of a visit. It is required only if the original one cannot be used."""
        own = None if form_entry.obstacle else Destination(form_entry.visit).key
        others = [(key, str(place)) for key, place in form_entry.places.items() if key != own]
        self.fields["place"] = forms.ChoiceField(
            label="Save these answers at",
            choices=[("", str(form_entry.places[own]) if own else "Choose"), *others],
            required=own is None,
            error_messages={
                "required": "Choose where to save the answers.",
                "invalid_choice": "That visit has changed too. Choose again.",
            },
        )
