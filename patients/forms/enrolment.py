"""The forms that enrol a patient and edit their details."""

import json
from collections.abc import Iterable
from typing import Any

from django import forms
from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext, gettext_lazy

from accounts.forms import DayField
from candor_base.confirmations import ConfirmationForm
from candor_base.text.languages import english_name
from candor_base.text.prose import listed
from patients import date_checks, details, similar_ids
from patients.enrolment import Newcomer
from patients.events import ends_too_soon
from patients.forms.fields import choice, site_field
from patients.models import Patient
from studies.models import Site, Study
from studies.parts import Characteristic, in_words
from studies.protocol import ENROLLED

GROUPS = {"consent": "Consent", "event": "Dates", "about": "Characteristics"}


class PatientForm(ConfirmationForm):
    code = forms.CharField(label="Participant ID", max_length=64)
    name = forms.CharField(
        max_length=150,
        required=False,
        help_text="Seen only by site staff, and by the patient to confirm who they are.",
    )
    born = DayField(
        label="Date of birth",
        required=False,
        help_text=gettext_lazy("The patient enters the year to unlock an idle tablet."),
    )
    email = forms.EmailField(
        label="E-mail address",
        max_length=254,
        required=False,
        help_text="Only if they agree to be sent links to answer at home.",
    )
    consent_on = DayField(label="Consent given on")
    consent_version = forms.CharField(label="Consent version", max_length=40, required=False)

    def __init__(self, data: Any, *, study: Study, initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial)
        self.study, protocol, fields = study, study.protocol, self.fields
        fields["language"] = choice("Language", [(t, english_name(t)) for t in protocol.languages])
        if protocol.arms:
            fields["arm"] = choice("Arm", [(arm, arm) for arm in protocol.arms])
        if chosen := [(c.code, c.label) for c in protocol.cohorts if c.who == "chosen"]:
            fields["cohorts"] = forms.MultipleChoiceField(
                choices=chosen, required=False, widget=forms.CheckboxSelectMultiple
            )
        for characteristic in protocol.characteristics:
            fields[details.ABOUT + characteristic.code] = _characteristic_field(characteristic)

    def refuse_future(self, site: Site) -> None:
        for name in ("born", "consent_on", f"event-{ENROLLED}"):
            if (day := self.cleaned_data.get(name)) and day > site.day():
                self.add_error(name, gettext("This date is in the future."))

    def groups(self) -> list[tuple[str, list[forms.BoundField]]]:
        grouped: dict[str, list[forms.BoundField]] = {t: [] for t in ("Patient", *GROUPS.values())}
        for field in self.visible_fields():
            prefix = field.name.replace("_", "-").partition("-")[0]
            grouped[GROUPS.get(prefix, "Patient")].append(field)
        return [(title, fields) for title, fields in grouped.items() if fields]


class EnrolmentForm(PatientForm):
    def __init__(self, data: Any, *, study: Study, sites: QuerySet[Site]) -> None:
        today = min(site.day() for site in sites)
        initial = {"consent_on": today, f"event-{ENROLLED}": today}
        super().__init__(data, study=study, initial=initial)
        self.fields["site"] = site_field(sites)
        self.fields[f"event-{ENROLLED}"] = DayField(label="Enrolled on")
        if ahead := [site.name for site in sites if site.day() > today]:
            warning = f"Check the date: it is a day later in {listed(ahead)}."
            for name in initial:
                self.fields[name].help_text = warning
        for event in study.protocol.dated_events:
            self.fields[f"event-{event}"] = DayField(label=in_words(event), required=False)

    def clean(self) -> None:
        if site := self.cleaned_data.get("site"):
            self.refuse_future(site)
        for end, clash in ends_too_soon(self._under("event-")):
            self.add_error(f"event-{end}", f"{capfirst(clash)}.")
        days = {name: self.cleaned_data.get(name) for name in ("born", "consent_on")}
        for fault in date_checks.enrolment_faults(**days, events=self._under("event-")):
            self.add_error(fault.place, fault.message)

    def find_warnings(self) -> Iterable[str]:
        return similar_ids.warnings(self.study, [self.cleaned_data["code"]])

    def newcomer(self) -> Newcomer:
        plain = {name: value for name, value in self.cleaned_data.items() if "-" not in name}
        about = self._under(details.ABOUT)
        return Newcomer(**plain, events=self._under("event-"), characteristics=about)

    def _under(self, prefix: str) -> dict[str, Any]:
        return {
            name.removeprefix(prefix): value
            for name, value in self.cleaned_data.items()
            if name.startswith(prefix) and value not in (None, "")
        }


class DetailsForm(PatientForm):
    """Edits a patient. It posts back what the user saw, so that only their changes are saved."""

    seen = forms.JSONField(widget=forms.HiddenInput, encoder=DjangoJSONEncoder)
    reason = forms.CharField(max_length=500, required=False)

    def __init__(self, data: Any, *, patient: Patient) -> None:
        self.patient, now = patient, details.current_details(patient)
        super().__init__(data, study=patient.study, initial={**now, "seen": now})
        self.fields["consent_on"].required = patient.consent_on is not None

    def clean_seen(self) -> dict[str, Any]:
        if not isinstance(seen := self.cleaned_data["seen"], dict):
            raise forms.ValidationError("Reload the page.")
        return seen

    def clean(self) -> None:
        self.refuse_future(self.patient.site)

    def find_warnings(self) -> Iterable[str]:
        code, seen = self.cleaned_data["code"], self.cleaned_data["seen"]
        changed = [] if code == seen.get("code") else [code]
        return similar_ids.warnings(self.study, changed, renamed=self.patient)

    def wanted(self) -> dict[str, Any]:
        return {name: v for name, v in self.cleaned_data.items() if name not in ("seen", "reason")}

    def groups(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [(t, [f for f in fields if f.name != "reason"]) for t, fields in super().groups()]

    def has_now_seen(self, clashes: dict[str, Any]) -> None:
        """Mark a colleague's changes as seen, so that saving again replaces them."""
        seen = json.dumps(self.cleaned_data["seen"] | clashes)
        self.data = self.data.copy()  # type: ignore[attr-defined]
        self.data["seen"] = seen


def _characteristic_field(characteristic: Characteristic) -> forms.Field:
    if characteristic.choices:
        choices = [(each, each) for each in characteristic.choices]
        return choice(characteristic.label, choices, required=False)
    return forms.FloatField(label=characteristic.label, required=False)
