from collections.abc import Iterable
from typing import Any

from django import forms
from django.db.models import QuerySet

from accounts.forms import DayField, ReasonForm
from patients.enrolment import Newcomer
from patients.models import Response
from questionnaires.definition import Answers, Instrument, Item
from questionnaires.kinds import as_code
from questionnaires.languages import english_name
from questionnaires.text import say
from studies.models import Site, Study
from studies.protocol import ENROLLED, Characteristic, in_words


def _choice(label: str, choices: Iterable[tuple[Any, str]], **options: Any) -> forms.ChoiceField:
    """Nothing is preselected, unless there is nothing to choose between."""
    offered = list(choices)
    settled = len(offered) == 1 and options.get("required", True)
    blank = [] if settled else [("", "Choose")]
    return forms.ChoiceField(label=label, choices=[*blank, *offered], **options)


def _site_field(sites: QuerySet[Site]) -> "forms.ModelChoiceField[Site]":
    return forms.ModelChoiceField(sites, empty_label=None if len(sites) == 1 else "Choose")


class EnrolmentForm(forms.Form):
    code = forms.CharField(label="Study ID", max_length=64)
    name = forms.CharField(
        max_length=150,
        required=False,
        help_text="Seen only by site staff, and by the patient to confirm who they are.",
    )
    born = DayField(
        label="Date of birth", required=False, help_text="The year unlocks a tablet left idle."
    )

    def __init__(self, data: Any, *, study: Study, sites: QuerySet[Site]) -> None:
        super().__init__(data)
        protocol = self.protocol = study.protocol
        today = min(site.day() for site in sites)
        fields = self.fields
        fields["site"] = _site_field(sites)
        fields["language"] = _choice("Language", [(t, english_name(t)) for t in protocol.languages])
        if protocol.arms:
            fields["arm"] = _choice("Arm", [(arm, arm) for arm in protocol.arms])
        if chosen := [(c.code, c.label) for c in protocol.cohorts if c.who == "chosen"]:
            fields["cohorts"] = forms.MultipleChoiceField(
                choices=chosen, required=False, widget=forms.CheckboxSelectMultiple
            )
        fields["consent_on"] = DayField(label="Consent given on", initial=today)
        fields["consent_version"] = forms.CharField(
            label="Consent version", max_length=40, required=False
        )
        fields[f"event-{ENROLLED}"] = DayField(label="Enrolled on", initial=today)
        for event in protocol.dated_events:
            fields[f"event-{event}"] = DayField(label=in_words(event), required=False)
        for characteristic in protocol.characteristics:
            fields[f"about-{characteristic.code}"] = _characteristic_field(characteristic)

    def clean(self) -> None:
        if site := self.cleaned_data.get("site"):
            for name in ("born", "consent_on", f"event-{ENROLLED}"):
                if (day := self.cleaned_data.get(name)) and day > site.day():
                    self.add_error(name, "This day has not come yet.")

    def groups(self) -> list[tuple[str, list[forms.BoundField]]]:
        titles = {"event": "Dates", "about": "Characteristics", "consent": "Consent"}
        grouped: dict[str, list[forms.BoundField]] = {}
        for field in self:
            prefix = field.name.replace("_", "-").partition("-")[0]
            grouped.setdefault(titles.get(prefix, "Patient"), []).append(field)
        return list(grouped.items())

    def newcomer(self) -> Newcomer:
        plain = {name: value for name, value in self.cleaned_data.items() if "-" not in name}
        return Newcomer(
            **plain, events=self._under("event-"), characteristics=self._under("about-")
        )

    def _under(self, prefix: str) -> dict[str, Any]:
        return {
            name.removeprefix(prefix): value
            for name, value in self.cleaned_data.items()
            if name.startswith(prefix) and value not in (None, "")
        }


def _characteristic_field(characteristic: Characteristic) -> forms.Field:
    if characteristic.choices:
        choices = [(choice, choice) for choice in characteristic.choices]
        return _choice(characteristic.label, choices, required=False)
    return forms.FloatField(label=characteristic.label, required=False)


class EventForm(ReasonForm):
    day = DayField(label="Date")
    field_order = ["day", "reason"]

    def __init__(self, data: Any, *, known: Any) -> None:
        super().__init__(data, initial={"day": known})
        if known is None:
            del self.fields["reason"]


class TabletForm(forms.Form):
    name = forms.CharField(max_length=60, help_text="What is on its label, such as Tablet 2.")

    def __init__(self, data: Any, *, sites: QuerySet[Site]) -> None:
        super().__init__(data)
        self.fields["site"] = _site_field(sites)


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
        super().__init__(label=f"{item.code}. {item.label}", required=False, **options)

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
