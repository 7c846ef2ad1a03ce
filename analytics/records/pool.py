"""The responses to one instrument that may be analysed together, and what is left out."""

from collections.abc import Iterator
from functools import cached_property

import pandas as pd
from django.db.models.functions import Coalesce

from analytics.dataset import Dataset, OtherVersionRows
from analytics.records.unchanged import unchanged_items, unchanged_scales
from candor_base.text.prose import counted, listed
from patients.models import Response
from questionnaires.definition import Instrument
from questionnaires.models import InstrumentVersion
from questionnaires.scoring import answer_frame
from studies.models import Study

COLUMNS = {
    "visit": "visit",
    "patient": "visit__patient__code",
    "timepoint": "visit__timepoint",
    "scheduled": "visit__scheduled",
    "basis": "basis",
    **{name: name for name in ("wording", "status", "mode", "answered_at", "seconds", "had_help")},
    "day": "day",
    "answers": "answers",
}


class Pool:
    """The responses to analyse. `used` has a row for each, by visit; `left_out` has the rest."""

    def __init__(
        self, study: Study, code: str, *, with_stand_in: bool, with_retests: bool = True
    ) -> None:
        self.study, self.version = study, study.version_of[code]
        self.notes: list[str] = []
        self.apart: list[OtherVersionRows] = []
        self.used = found = _stored(study, code)
        self._leave_out(~self.used["scheduled"], "at unscheduled visits")
        self.skipped = () if with_retests else study.protocol.retests
        self._leave_out(self.used["timepoint"].isin(self.skipped), "at a cohort’s retest")
        self._settle_wording(with_stand_in)
        self._settle_versions()
        self.left_out = found.index.difference(self.used.index)

    @property
    def instrument(self) -> Instrument:
        return self.version.instrument

    @property
    def has_stand_in(self) -> bool:
        return bool((self._answered["wording"] == Response.Wording.STAND_IN).any())

    @cached_property
    def timepoints(self) -> list[str]:
        met = set(self.used["timepoint"])
        planned = [code for code in self.study.protocol.occasions if code in met]
        return planned + sorted(met - set(planned))

    @cached_property
    def dataset(self) -> Dataset:
        """The answers alone, with nothing about the patients."""
        given = self.used["answers"].to_dict()
        for apart in self.apart:
            for visit in apart.rows:
                given[visit] = {k: v for k, v in given[visit].items() if k not in apart.items}
        return Dataset(
            self.instrument,
            self.used[["patient", "timepoint"]].astype(str),
            answer_frame(self.instrument, list(given.values())).set_axis(self.used.index),
            self.timepoints,
            apart=self.apart,
        )

    @property
    def _answered(self) -> pd.DataFrame:
        return self.used[self.used["status"] != Response.Status.MISSED]

    def _leave_out(self, which: "pd.Series[bool]", why: str) -> None:
        if count := int(which[self._answered.index].sum()):
            self.notes.append(f"Left out: {counted(count, 'response')} {why}.")
        self.used = self.used[~which]

    def _settle_wording(self, with_stand_in: bool) -> None:
        counts = self._answered["wording"].value_counts()
        if len(counts) > 1 and with_stand_in:
            stand_in = counted(int(counts[Response.Wording.STAND_IN]), "response")
            self.notes.append(f"As the plan asks, {stand_in} to placeholder text are pooled.")
        elif len(counts) > 1:
            which = self.used["wording"] == Response.Wording.STAND_IN
            self._leave_out(which, "to placeholder text, as others are to the published wording")

    def _settle_versions(self) -> None:
        others = set(self._answered["basis"]) - {self.version.pk}
        for other in InstrumentVersion.objects.filter(pk__in=others).order_by("number"):
            which = (self.used["basis"] == other.pk) & self.used.index.isin(self._answered.index)
            items, scales = _changed(other.instrument, self.instrument)
            to = f"to version {other.number}"
            if items >= self.instrument.item.keys():
                self._leave_out(which, f"{to}, which has no scale in common with this one")
                continue
            self.apart.append(OtherVersionRows(self.used.index[which], items, scales))
            responses = f"{counted(int(which.sum()), 'response')} {to}"
            self.notes.append(" ".join(self._pooled(responses, items, scales)))

    def _pooled(
        self, responses: str, items: frozenset[str], scales: frozenset[str]
    ) -> Iterator[str]:
        yield f"Pooled with this version where nothing has changed: {responses}."
        if scales:
            labels = [scale.label for scale in self.instrument.scales if scale.code in scales]
            yield f"They are left out of {listed(labels)}."
        if items:
            codes = [code for code in self.instrument.item if code in items]
            yield f"They do not count for {'items' if len(codes) > 1 else 'item'} {listed(codes)}."


def _changed(old: Instrument, new: Instrument) -> tuple[frozenset[str], frozenset[str]]:
    """Return the items and scales that old responses do not count for.

    An item counts if any scale that it is in is unchanged, or if an item that counts depends on it.
    """
    kept = unchanged_scales(old, new)
    beneath = {scale.code: set(new.items_beneath(scale)) for scale in new.scales}
    in_none = new.item.keys() - set().union(*beneath.values())
    items = set().union(*(beneath[code] for code in kept))
    if kept or not new.scales:
        items |= in_none & unchanged_items(old, new)
    for item in reversed(new.items):
        if item.code in items:
            items |= item.depends_on
    return frozenset(new.item.keys() - items), frozenset(new.scale.keys() - kept)


def _stored(study: Study, code: str) -> pd.DataFrame:
    """Read a study's responses as a frame. `basis` is the version that scores each."""
    stored = Response.objects.standing().exclude(status=Response.Status.DRAFT)
    stored = stored.filter(visit__patient__study=study, instrument_code=code).order_by("pk")
    rows = stored.annotate(basis=Coalesce("scored_with", "version")).values_list(*COLUMNS.values())
    frame = pd.DataFrame(list(rows), columns=list(COLUMNS))
    return frame.astype({"scheduled": bool}).set_index("visit")
