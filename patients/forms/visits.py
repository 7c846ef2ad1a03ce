"""Forms for a patient's dates, unscheduled and missed visits, and withdrawal."""

from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext, gettext_lazy

from accounts.forms import AUDITED, DayField, ReasonForm
from candor_base.confirmations import StalePageForm
from patients.forms.fields import choice
from patients.models import Event, Patient, Response, Visit
from studies.offsets import MOST_DAYS


class EventForm(ReasonForm):
    day = DayField(label="Date")
    confirmed = forms.BooleanField(
        label=gettext_lazy("It has already happened, on this date"),
        required=False,
        help_text="Do not tick this while the date is only planned.",
    )
    seen = forms.CharField(widget=forms.HiddenInput, required=False)
    field_order = ["day", "confirmed", "reason"]

    def __init__(self, data: Any, *, known: Event | None) -> None:
        day = known.day.isoformat() if known else ""
        initial = {"day": day, "seen": day, "confirmed": bool(known and known.confirmed)}
        super().__init__(data, initial=initial)
        self.known = day
        self.fields["reason"].required = False
        self.fields["reason"].help_text = f"Needed if you move the date. {AUDITED}"
        if known is None:
            del self.fields["reason"]

    def clean(self) -> None:
        day, seen = self.cleaned_data.get("day"), self.cleaned_data.get("seen")
        is_moved = self.known and seen == self.known and day and day.isoformat() != self.known
        if is_moved and not self.cleaned_data.get("reason"):
            self.add_error("reason", gettext("Give a reason for changing the date."))

    def has_now_seen(self) -> None:
        self.data = self.data.copy()  # type: ignore[attr-defined]
        self.data["seen"] = self.known


class ExtraVisitForm(ReasonForm):
    day = DayField(label="Opens on")
    days = forms.IntegerField(label="Days that it stays open", min_value=1, max_value=90, initial=1)
    instruments = forms.MultipleChoiceField(
        label="Questionnaires", widget=forms.CheckboxSelectMultiple
    )
    field_order = ["day", "days", "instruments", "reason"]

    def __init__(self, data: Any, *, patient: Patient) -> None:
        super().__init__(data, initial={"day": patient.site.day()})
        study = patient.study
        self.fields["instruments"].choices = [  # type: ignore[attr-defined]
            (code, study.version_of[code].instrument.name) for code in study.protocol.instruments
        ]


class MissedForm(StalePageForm):
    because = forms.ChoiceField(
        label="Why was it missed?",
        choices=[(v, label) for v, label in Visit.Missed.choices if v != Visit.Missed.NOT_RECORDED],
        widget=forms.RadioSelect,
    )
    note = forms.CharField(max_length=500, required=False, help_text=AUDITED)

    def clean(self) -> None:
        given = self.cleaned_data
        if given.get("because") == Visit.Missed.OTHER and not given.get("note"):
            self.add_error("note", gettext("Write the reason here."))


class LeavingForm(StalePageForm):
    because = choice("What happened", Patient.Leaving.choices)
    day = DayField(label=gettext_lazy("Date"))
    note = forms.CharField(max_length=500, required=False, help_text=AUDITED)

    def __init__(self, data: Any, *, today: date, patient: Patient | None = None) -> None:
        """With a `patient` whose record is in days, a death may be given as a day."""
        super().__init__(data, initial={"day": today})
        if patient is None:
            return
        if patient.has_left:
            self.initial.update(because=patient.left_because, day=patient.left_on)
        in_days = Response.objects.standing().filter(visit__patient=patient, day__isnull=False)
        if patient.death_day is not None or in_days.exists():
            self.fields["day"].required = False
            self.fields["death_day"] = forms.FloatField(
                label=gettext("Day of death"),
                help_text=gettext(
                    "Counted as the imported days are. Give this, the date, or both."
                ),
                min_value=-MOST_DAYS,
                max_value=MOST_DAYS,
                required=False,
            )
            day = patient.death_day
            self.initial.update(day=patient.left_on, death_day=day and f"{day:g}")
            self.order_fields(["because", "day", "death_day", "note"])
