"""Matching a file's columns, timepoints and arms to a study's, before any answer is read."""

import re
from collections.abc import Iterator
from functools import cached_property
from hashlib import sha256
from typing import Literal

import pandas as pd

from candor_base.refusal import Fault, Refusal, suggestion
from exchange.imports import redcap
from exchange.imports.choices import ITEM, Choices
from exchange.imports.columns import Columns
from exchange.imports.labels import Labels
from questionnaires.answerfile import exports
from questionnaires.models import InstrumentVersion
from spreadsheets.cells import is_blank, shown
from spreadsheets.reader import read_table
from studies.models import Study

BASELINE = "baseline"
UNSCHEDULED = r"unscheduled \d+"
NO_COLUMN = "there is no such column; name it with --column {role}=NAME"
NO_TIMEPOINT = "is not a timepoint of this study{hint}; match it with --timepoint LABEL=CODE"
NO_ARM = "is not one of the arms {arms}; match it with --arm LABEL=ARM"


class Matching:
    def __init__(
        self, study: Study, version: InstrumentVersion, data: bytes, name: str, choices: Choices
    ) -> None:
        self.study, self.version, self.choices = study, version, choices
        self.digest = sha256(data).hexdigest()
        self.table = read_table(
            data,
            name=name,
            wanted=list(version.instrument.item),
            languages=version.instrument.languages,
            encoding=choices.encoding,
            sheet=choices.sheet,
            decimal=choices.decimal,
        )
        exports.refuse_wide(self.table)
        if self.table.categorical.empty:
            raise Refusal(f"{name} is empty below its header.")
        self.versions = self._versions()
        """The versions that the rows answer, by their numbers as the file writes them."""
        instruments = [each.instrument for each in self.versions.values()]
        self.columns = Columns(self.table, instruments, study.protocol, choices)

    def text(self, role: str) -> "pd.Series[str] | None":
        column = self.columns.of.get(role)
        return self.table.categorical[column].astype(str) if column else None

    @property
    def written_as(self) -> Literal["codes", "labels", "export"]:
        if self.columns.is_export:
            return "export"
        source = self.columns.redcap
        return self.choices.written_as or ("labels" if source and source.is_labelled else "codes")

    @cached_property
    def about_this_form(self) -> "pd.Series[bool]":
        """Which rows to read: all, except those of a REDCap export that hold only other forms."""
        if self.columns.redcap is None:
            return pd.Series(True, self.table.categorical.index)
        items = [column for role, column in self.columns.of.items() if role.startswith(ITEM)]
        return self.columns.redcap.answered(items)

    @cached_property
    def timepoints(self) -> Labels:
        cells, source = self.text("timepoint"), self.columns.redcap
        if source:
            cells = source.occasions(cells)
        if cells is None:
            cells = pd.Series(BASELINE, self.table.categorical.index)
        cells = self._labelled(cells, "timepoint", set(self.study.protocol.occasions))
        names = {code: [each.title] for code, each in self.study.protocol.occasions.items()}
        names |= {code: [] for code in cells.unique() if re.fullmatch(UNSCHEDULED, code)}
        bare = redcap.without_arm if source else str
        return Labels(cells[self.about_this_form], names, self.choices.timepoints, bare)

    @cached_property
    def arms(self) -> Labels:
        arms, cells = self.study.protocol.arms, self.text("arm")
        events = self.text("timepoint")
        if cells is None and arms and self.columns.redcap and events is not None:
            cells = events.map({event: redcap.arm_of(event) for event in events.unique()})
            # Every project has an arm 1, which alone says nothing of anyone's treatment.
            if set(cells) <= {"", "arm 1"} and not self.choices.arms:
                cells = None
        if cells is None:
            cells = pd.Series("", self.table.categorical.index)
        blanks = {text: "" for text in cells.unique() if is_blank(text) and text not in arms}
        cells = self._labelled(cells.replace(blanks), "arm", set(arms))
        cells = cells.rename(self.columns.of.get("arm") or self.columns.of.get("timepoint"))
        return Labels(cells, {arm: [f"arm {arm}"] for arm in arms}, self.choices.arms)

    def faults(self) -> Iterator[Fault]:
        protocol = self.study.protocol
        yield from self.columns.faults
        if "patient" not in self.columns.of and not self.choices.columns.get("patient"):
            yield Fault("patient", NO_COLUMN.format(role="patient"))
        if self._is_untimed and self.timepoints.matches.get(BASELINE, "") is None:
            yield Fault("timepoint", NO_COLUMN.format(role="timepoint"))
        else:
            yield from self.timepoints.unmatched(
                lambda label: NO_TIMEPOINT.format(hint=suggestion(label, protocol.occasions))
            )
        yield from self.arms.unmatched(lambda _: NO_ARM.format(arms=", ".join(protocol.arms)))

    def notes(self) -> Iterator[str]:
        yield from self.table.notes
        if source := self.columns.redcap:
            form = "labels" if source.is_labelled else "raw codes"
            yield f"{self.table.name} was read as a REDCap export, with {form}."
        yield from self.columns.notes
        if self._is_untimed and (code := self.timepoints.matches.get(BASELINE)):
            yield f"No column gives the timepoint, so every row is taken as {code}."
        for label, match in self.timepoints.matches.items():
            if match == "":
                yield f"Rows at {shown(label)} are left out: {self.timepoints.counts[label]:,}."

    @property
    def _is_untimed(self) -> bool:
        return "timepoint" not in self.columns.of and bool(self.timepoints.cells.eq(BASELINE).all())

    def _labelled(self, cells: "pd.Series[str]", role: str, codes: set[str]) -> "pd.Series[str]":
        """Replace the codes of an SPSS or Stata file by their labels, unless the study has them."""
        column = self.columns.of.get(role)
        meanings = self.table.value_labels.get(column or "", {})
        if not self.columns.is_export and not set(cells.unique()) - {""} <= codes:
            cells = cells.replace(dict(meanings))
        return cells.rename(column)

    def _versions(self) -> dict[str, InstrumentVersion]:
        if not exports.is_export(self.table):
            return {"": self.version}
        code = self.version.code
        known = {str(each.number): each for each in InstrumentVersion.objects.filter(code=code)}
        numbers = exports.marked(self.table, "version").drop_duplicates()
        faults = [
            Fault(f"row {row}, instrument", f"{shown(text)} is not {code}")
            for row, text in exports.marked(self.table, "instrument").drop_duplicates().items()
            if text != code
        ] or [
            Fault(f"row {row}, version", f"there is no version {shown(text)} of {code} here")
            for row, text in numbers.items()
            if text not in known
        ]
        if faults:
            raise Refusal(f"{self.table.name} is an export of another questionnaire:", faults)
        return {number: known[number] for number in numbers}
