"""Uploading a file of answers, and changing how it was read."""

import re
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import replace
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from exchange.exports.forms import instrument_choices
from exchange.imports.choices import ABOUT, ITEM, Choices
from exchange.models import Import
from patients.bulk_enrolment.forms import SETTINGS, SheetForm
from studies.access import Ability, sites_for
from studies.models import Study

MOST_BYTES = 100_000_000
LEAVE_OUT = "-"
"""The choice to leave a label out. The empty choice means that it is not matched yet."""
LABELS = {"timepoints": "Timepoint", "arms": "Arm", "levels": "Characteristic"}
LEFT_OUT = {"timepoints": "Leave these rows out", "arms": "No arm", "levels": "Not known"}


class UploadForm(forms.Form):
    instrument = forms.ChoiceField(label="Questionnaire")
    file = forms.FileField(
        label="File of answers", help_text="CSV, Excel, SPSS or Stata, or a REDCap export."
    )

    def __init__(self, data: Any, files: Any, *, study: Study, like: Import | None = None) -> None:
        """`like` is an earlier import, whose matches this one starts from."""
        chosen = like.instrument_code if like and like.is_open else None
        super().__init__(data, files, auto_id="import_%s", initial={"instrument": chosen})
        self.like = like
        self.fields["instrument"].choices = instrument_choices(study)  # type: ignore[attr-defined]

    def clean_file(self) -> "UploadedFile[bytes]":
        file: UploadedFile[bytes] = self.cleaned_data["file"]
        if (file.size or 0) > MOST_BYTES:
            raise forms.ValidationError("This file is larger than 100 MB. Split it into parts.")
        return file


class MatchForm(forms.Form):
    """Shows the last check's matches. Only those that the user changes are kept as choices."""

    missing = forms.CharField(
        label="Codes for no answer", help_text="Such as 9, 99.", max_length=200, required=False
    )
    written_as = forms.ChoiceField(
        label="Answers are given as",
        choices=[("", "As the file shows"), ("codes", "Codes"), ("labels", "Labels")],
        required=False,
    )
    site = forms.ChoiceField(label="Site of new patients", required=False)
    stand_in = forms.BooleanField(label="Patients read placeholder text", required=False)

    def __init__(self, data: Any, *, job: Import) -> None:
        self.before, self.found = Choices(**job.choices), job.findings
        super().__init__(data, initial=job.choices)
        self.initial = job.choices | {"missing": ", ".join(map(str, self.before.missing))}
        self.fields |= {name: deepcopy(SheetForm.base_fields[name]) for name in SETTINGS}
        sites = [(site.code, site.name) for site in sites_for(job.user, Ability.IMPORT, job.study)]
        self.fields["site"].choices = [("", "As the file shows"), *sites]  # type: ignore[attr-defined]
        columns = [("", "No column"), *((name, name) for name in self.found.get("columns", ()))]
        for at, role in enumerate(self.found.get("roles", ())):
            code = role["role"].removeprefix(ITEM)
            title = role["title"] if code == role["role"] else f"{code}. {role['title']}"
            self._add(f"role-{at}", title, columns, role["column"])
        protocol = job.study.protocol
        offered = {
            "timepoints": [(code, each.title) for code, each in protocol.occasions.items()],
            "arms": [(arm, arm) for arm in protocol.arms],
        }
        for key in LABELS:
            for at, label in enumerate(self.found.get(key, ())):
                codes = offered.get(key) or [(each, each) for each in label.get("offered", ())]
                match = LEAVE_OUT if label["match"] == "" else label["match"] or ""
                own = [] if match in ("", LEAVE_OUT, *dict(codes)) else [(match, match)]
                choices = [("", "Not matched"), *codes, *own, (LEAVE_OUT, LEFT_OUT[key])]
                self._add(f"{key}-{at}", label.get("title", label["label"]), choices, match)

    def choices(self) -> Choices:
        given = self.cleaned_data
        reading: dict[str, Any] = {name: given[name] or None for name in (*SETTINGS, "written_as")}
        settled = replace(
            self.before,
            missing=re.findall(r"[^,;\s]+", given["missing"]),
            site=given["site"],
            stand_in=given["stand_in"],
            **reading,
        )
        if (settled.sheet, settled.encoding) != (self.before.sheet, self.before.encoding):
            # The names may all change.
            return replace(settled, columns={}, timepoints={}, arms={}, levels={})
        labels: dict[str, Any] = {}
        for key in LABELS:
            changed = self._changed(key, key, "label")
            kept = {k: code for k, code in getattr(self.before, key).items() if k not in changed}
            labels[key] = kept | {k: "" if c == LEAVE_OUT else c for k, c in changed.items() if c}
        # A corrected file may lack a column that was chosen in the one before it.
        gone = {role["role"] for role in self.found.get("roles", ()) if not role["column"]}
        columns = {k: name for k, name in self.before.columns.items() if not (name and k in gone)}
        return replace(settled, columns=columns | self._changed("role", "roles", "role"), **labels)

    def settings(self) -> list[forms.BoundField]:
        return [self[name] for name in ("site", "missing", "written_as", *SETTINGS)]

    def column_groups(self) -> Iterator[tuple[str, list[tuple[forms.BoundField, Any]]]]:
        rows = [(self[f"role-{at}"], role) for at, role in enumerate(self.found.get("roles", ()))]
        for title, start in (("Rows", ""), ("About new patients", ABOUT), ("Items", ITEM)):
            if own := [r for r in rows if "".join(r[1]["role"].rpartition(":")[:2]) == start]:
                yield title, own

    def label_groups(self) -> Iterator[tuple[str, list[tuple[forms.BoundField, Any]]]]:
        for key, title in LABELS.items():
            if labels := self.found.get(key):
                yield title, [(self[f"{key}-{at}"], label) for at, label in enumerate(labels)]

    def _add(self, name: str, label: str, choices: list[tuple[str, str]], initial: str) -> None:
        field = forms.ChoiceField(label=label, choices=choices, initial=initial, required=False)
        self.fields[name] = field

    def _changed(self, prefix: str, listed: str, key: str) -> dict[str, str]:
        return {
            entry[key]: self.cleaned_data[name]
            for at, entry in enumerate(self.found.get(listed, ()))
            if (name := f"{prefix}-{at}") in self.changed_data
        }
