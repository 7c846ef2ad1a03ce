"""The charts on a patient's page: their scores on each scale over time."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from django.template.defaultfilters import floatformat
from django.utils import dateformat
from django.utils.translation import gettext as _

from candor_base.line_chart import LineChart, Mark, Series
from patients.models import Patient, Response, Visit
from questionnaires.definition import Instrument
from questionnaires.parts import Scale

BOTTOM = 88


@dataclass(frozen=True, kw_only=True)
class Point(Mark):
    value: float
    visit: Visit


@dataclass(frozen=True)
class Course:
    """The responses that one version of an instrument scores, in order."""

    instrument: Instrument
    responses: list[Response]
    shares: list[float]  # how far along the time axis each response is, from 0 to 1
    ends: tuple[date, date] | None  # None where answers lack dates and are evenly spaced
    treatment_shares: tuple[float, float] | None  # how far along it starts and stops

    @cached_property
    def charts(self) -> list["Chart"]:
        return [Chart(self, scale) for scale in self.instrument.scales]

    @property
    def treatment(self) -> tuple[float, float] | None:
        """The x and width of the time in treatment, which every chart shares."""
        return self.charts[0].band

    @property
    def rows(self) -> list[tuple[Scale, list[object]]]:
        return [
            (scale, [(response.scores or {}).get(scale.code) for response in self.responses])
            for scale in self.instrument.scales
        ]


class Chart(LineChart):
    def __init__(self, course: Course, scale: Scale) -> None:
        self.scale, self._ends = scale, course.ends
        scored = [
            (share, score["value"], score["prorated"], response.visit)
            for share, response in zip(course.shares, course.responses, strict=True)
            if (score := (response.scores or {}).get(scale.code)) and score["value"] is not None
        ]
        low, high = _axis(course.instrument, scale, [each[1] for each in scored])
        super().__init__(low, high, right=234, bottom=BOTTOM, lines=1)
        self.points = [self._point(*each) for each in scored]
        self.series = [Series("", 0, self.points)]
        if course.treatment_shares:
            start, stop = map(self.x, course.treatment_shares)
            self.band = start, round(max(stop - start, 1), 1)
        if limit := scale.threshold:
            value = limit.under if limit.over is None else limit.over
            if value is not None and low <= value <= high:
                self.threshold_y = self.y(value)

    @property
    def line(self) -> str:
        return self.series[0].line

    @property
    def latest(self) -> Point | None:
        return self.points[-1] if self.points else None

    @property
    def description(self) -> str:
        scores = " ".join(f"{p.visit} {floatformat(p.value, 1)};" for p in self.points)
        return f"{self.scale.label}: {scores or _('no score')}"

    @property
    def labels(self) -> list[tuple[float, str]]:
        if not self._ends:
            return [(self.x(0.5), _("Visits in order, without dates"))]
        first, last = (dateformat.format(day, "j M y") for day in self._ends)
        latest = _("latest %s") % floatformat(self.latest.value, 1) if self.latest else ""
        return [(self.x(0.1), first), (self.x(0.5), latest), (self.x(0.88), last)]

    def x(self, share: float) -> float:
        return super().x(0.025 + 0.95 * share)  # so that no mark is on the plot's edge

    def _point(self, share: float, value: float, prorated: bool, visit: Visit) -> Point:
        words = f"{visit}: {floatformat(value, 1)}"
        return Point(self.x(share), self.y(value), None, words, prorated, value=value, visit=visit)


def courses(patient: Patient, visits: Sequence[Visit]) -> Iterator[Course]:
    by_version = defaultdict(list)
    for visit in visits:
        for response in visit.responses.all():
            if response.is_counted and response.scoring_version.instrument.scales:
                by_version[response.scored_with_id or response.version_id].append(response)
    treatment = _treatment(patient, visits)
    for responses in by_version.values():
        yield _course(patient, responses, treatment)


def _course(patient: Patient, responses: list[Response], spell: tuple[date, date] | None) -> Course:
    instrument = responses[0].scoring_version.instrument
    days = {r: patient.site.day(r.answered_at) for r in responses if r.answered_at}
    if len(days) < len(responses):
        evenly = [position / max(len(responses) - 1, 1) for position in range(len(responses))]
        return Course(instrument, responses, evenly, None, None)
    responses = sorted(responses, key=days.__getitem__)
    shown = [*days.values(), *(spell or ())]
    first, last = min(shown), max(*shown, min(shown) + timedelta(7))
    share = {day: (day - first) / (last - first) for day in shown}
    treatment = spell and (share[spell[0]], share[spell[1]])
    shares = [share[days[response]] for response in responses]
    return Course(instrument, responses, shares, (first, last), treatment)


def _axis(instrument: Instrument, scale: Scale, values: list[float]) -> tuple[float, float]:
    """Return the scale's range. For a measurement, such as weight, narrow it to the values."""
    low, high = instrument.bounds(scale)
    if not values or not all(instrument.kind(i).number for i in instrument.items_beneath(scale)):
        return low, high
    margin = (high - low) / 50
    return max(low, round(min(values) - margin, 1)), min(high, round(max(values) + margin, 1))


def _treatment(patient: Patient, visits: Sequence[Visit]) -> tuple[date, date] | None:
    """Return the first and last day of treatment. With no end date, use the latest visit in it."""
    days = {event.name: event.day for event in patient.events.all()}
    start, stop = patient.study.protocol.treatment or ("", "")
    if start not in days:
        return None
    treated = [v.answered_on for v in visits if v.phase == "treatment" and v.answered_on]
    end = days.get(stop) or max(treated, default=days[start])
    return days[start], max(end, days[start])
