"""The part of a study that one export holds, read from the database a few patients at a time.

Every layout and format reads through here, so this is where sites and blinding are enforced.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from django.db.models import QuerySet

from exchange.exports.formats import Wanted
from patients import scores
from patients.models import Patient, Response, Visit
from questionnaires.models import InstrumentVersion
from spreadsheets.writing.table import Variable
from studies.models import Site, Study

VISITS_AT_A_TIME = 2000

Progress = Callable[[float], None]
"""Is called with the share of the work that is done."""


@dataclass(frozen=True)
class Record:
    """One patient, with their visits and responses in the protocol's order."""

    patient: Patient
    visits: list[Visit]
    responses: list[Response]
    baseline: date | None


class Extract:
    def __init__(
        self,
        study: Study,
        sites: Collection[Site],
        wanted: Wanted,
        progress: Progress = lambda share: None,
    ) -> None:
        self.study, self.wanted = study, wanted
        self.sites = {site.pk: site for site in sites}
        self.passes = 1
        """How many times the patients will be gone through."""
        self._progress, self._passed = progress, 0
        self._place = {code: place for place, code in enumerate(study.protocol.occasions)}

    @cached_property
    def telling_timepoints(self) -> set[str]:
        """The timepoints that would reveal a blinded arm, as only some arms have them."""
        if not self.study.blinded:
            return set()
        protocols = [self.study.protocol, *(each.replaced for each in self.study.history)]
        return {
            code
            for protocol in protocols
            for code, occasion in protocol.occasions.items()
            if set() < set(occasion.timepoint.arms) < set(protocol.arms)
        }

    @cached_property
    def telling_events(self) -> set[str]:
        """The events from which only those timepoints are scheduled."""
        occasions = self.study.protocol.occasions.values()
        shared = {o.timepoint.anchor for o in occasions if o.code not in self.telling_timepoints}
        return {o.timepoint.anchor for o in occasions} - shared

    @property
    def shows_arms(self) -> bool:
        return bool(self.study.protocol.arms) and not self.study.blinded

    @cached_property
    def instruments(self) -> dict[str, list[InstrumentVersion]]:
        """Each instrument's versions in order: those answered, scored with, or now in use."""
        pairs = self._responses(None).values_list("version", "scored_with").distinct()
        used = {pk for pair in pairs for pk in pair if pk}
        found: dict[str, list[InstrumentVersion]] = {code: [] for code in self.study.version_of}
        used.update(version.pk for version in self.study.version_of.values())
        for version in InstrumentVersion.objects.filter(pk__in=used).order_by("number"):
            found.setdefault(version.code, []).append(version)
        return found

    def timepoints(self, instrument: str) -> list[str]:
        found = self._responses(instrument).values_list("visit__timepoint", flat=True).distinct()
        return sorted(found, key=self._order)

    def notes(self) -> Iterator[str]:
        """Tell the export's reader what it leaves out."""
        if self.study.blinded:
            yield "The study is blinded, so no arm is given."
        if self.telling_timepoints:
            codes = ", ".join(sorted(self.telling_timepoints, key=self._order))
            yield f"Timepoints that only some arms have are left out: {codes}."
        if len(self.sites) < self.study.sites.count():
            yield f"It holds only these sites: {', '.join(map(str, self.sites.values()))}."
        texts = {
            code: None
            for instrument, versions in self.instruments.items()
            if self.wanted.layout == "study" or instrument == self.wanted.instrument
            for version in versions
            for code in version.instrument.item
            if version.instrument.kind(code).text and not self.wanted.free_text
        }
        if texts:
            yield f"Free text may name someone, and is left out: {', '.join(texts)}."

    def records(self, instrument: str | None = None) -> Iterator[Record]:
        """Read the patients in order of participant ID, with their responses to `instrument`."""
        everyone = self.study.patients.filter(site__in=self.sites).values_list("code", "pk")
        ids = [pk for _, pk in sorted(everyone)]
        step = min(500, 1 + VISITS_AT_A_TIME // len(self._place))
        for start in range(0, len(ids), step):
            self._progress((self._passed + start / len(ids)) / self.passes)
            yield from self._records(ids[start : start + step], instrument)
        self._passed += 1

    def when(self, record: Record, day: date | None) -> date | int | None:
        if not self.wanted.days:
            return day
        return (day - record.baseline).days if day and record.baseline else None

    def day(self, record: Record, on: date | None, given: float | None) -> float | None:
        """Return a day as it was imported. An export of days counts the others from their dates."""
        if given is not None:
            return int(given) if given.is_integer() else given
        counted = self.when(record, on)
        return counted if isinstance(counted, int) else None

    def when_variable(self, name: str, label: str) -> Variable:
        if not self.wanted.days:
            return Variable(name, label, "date")
        name = "day" if name == "date" else f"{name}_day"
        return Variable(name, f"{label}, in days since baseline", "number", is_whole=True)

    def _responses(self, instrument: str | None) -> QuerySet[Response]:
        found = (
            Response.objects.standing()
            .filter(visit__patient__study=self.study, visit__patient__site__in=self.sites)
            .exclude(status=Response.Status.DRAFT)
            .exclude(visit__timepoint__in=self.telling_timepoints)
        )
        return found.filter(instrument_code=instrument) if instrument else found

    def _records(self, ids: list[int], instrument: str | None) -> Iterator[Record]:
        patients = Patient.objects.prefetch_related("events").in_bulk(ids)
        found = Visit.objects.filter(patient__in=ids).exclude(timepoint__in=self.telling_timepoints)
        visits: dict[int, list[Visit]] = defaultdict(list)
        for visit in sorted(found, key=lambda visit: self._order(visit.timepoint)):
            visit.patient = patients[visit.patient_id]
            visits[visit.patient_id].append(visit)
        by_visit = self._by_visit(ids, instrument) if instrument else {}
        for pk in ids:
            patient, given = patients[pk], []
            if patient.site_id not in self.sites:
                continue  # moved to another site while this export ran
            patient.study, patient.site = self.study, self.sites[patient.site_id]
            for visit in visits[pk]:
                if response := by_visit.get(visit.pk):
                    response.visit = visit
                    given.append(response)
            yield Record(patient, visits[pk], given, _baseline(visits[pk]))

    def _by_visit(self, ids: list[int], instrument: str) -> dict[int, Response]:
        versions = {version.pk: version for version in self.instruments[instrument]}
        stored = Response.objects.standing().exclude(status=Response.Status.DRAFT)
        found = list(stored.filter(visit__patient__in=ids, instrument_code=instrument))
        # A version that was published while this export ran has no columns in it.
        found = [response for response in found if response.version_id in versions]
        for response in found:
            response.version = versions[response.version_id]
            if response.scored_with_id in versions:
                response.scored_with = versions[response.scored_with_id]
        scores.set_scores([each for each in found if each.is_counted and each.scores is None])
        return {response.visit_id: response for response in found}

    def _order(self, timepoint: str) -> tuple[int, int, str]:
        return self._place.get(timepoint, len(self._place)), len(timepoint), timepoint


def _baseline(visits: list[Visit]) -> date | None:
    """Return the day that baseline was answered, or else was due, or else of the first answers."""
    baseline = [visit for visit in visits if visit.phase == "baseline"]
    for days in (
        [visit.answered_on for visit in baseline],
        [visit.target for visit in baseline],
        [visit.answered_on for visit in visits],
    ):
        if any(days):
            return min(filter(None, days))
    return None
