"""One patient's scores over time, as the coordinates of small SVG charts."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from patients.models import Patient, Response, Visit
from questionnaires.definition import Instrument
from questionnaires.parts import Scale

LEFT, RIGHT, TOP, BOTTOM = 32, 232, 8, 88
"""The plot's edges, in a picture of 240 by 106."""


@dataclass(frozen=True)
class Point:
    x: float
    y: float
    value: float
    prorated: bool
    visit: Visit


@dataclass(frozen=True)
class Chart:
    scale: Scale
    low: float
    high: float
    points: list[Point]
    threshold_y: float | None

    @property
    def line(self) -> str:
        return " ".join(f"{point.x},{point.y}" for point in self.points)

    @property
    def latest(self) -> Point | None:
        return self.points[-1] if self.points else None


@dataclass(frozen=True)
class Course:
    """The responses that one version of an instrument scores, in order."""

    instrument: Instrument
    responses: list[Response]
    charts: list[Chart]
    ends: tuple[date, date] | None  # None where answers lack dates and are evenly spaced
    treatment: tuple[float, float] | None  # its x and width

    @property
    def rows(self) -> list[tuple[Scale, list[object]]]:
        return [
            (scale, [(response.scores or {}).get(scale.code) for response in self.responses])
            for scale in self.instrument.scales
        ]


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
    days = {r: patient.site.day(r.answered_at) for r in responses if r.answered_at}
    ends = shaded = None
    if len(days) == len(responses):
        responses = sorted(responses, key=days.__getitem__)
        shown = [*days.values(), *(spell or ())]
        first, last = ends = min(shown), max(*shown, min(shown) + timedelta(7))
        along = [(days[response] - first) / (last - first) for response in responses]
        if spell:
            begins, stops = (_x((day - first) / (last - first)) for day in spell)
            shaded = begins, round(max(stops - begins, 1), 1)
    else:
        along = [position / max(len(responses) - 1, 1) for position in range(len(responses))]
    instrument = responses[0].scoring_version.instrument
    charts = [_chart(instrument, scale, responses, along) for scale in instrument.scales]
    return Course(instrument, responses, charts, ends, shaded)


def _chart(
    instrument: Instrument, scale: Scale, responses: list[Response], along: list[float]
) -> Chart:
    scores = [(response.scores or {}).get(scale.code) for response in responses]
    scored = [
        (place, score, response.visit)
        for place, score, response in zip(along, scores, responses, strict=True)
        if score and score["value"] is not None
    ]
    low, high = instrument.bounds(scale)
    if scored and all(instrument.kind(item).number for item in instrument.items_beneath(scale)):
        low, high = _round([score["value"] for _, score, _ in scored], low, high)

    def y(value: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * (value - low) / (high - low), 1)

    points = [Point(_x(at), y(s["value"]), s["value"], s["prorated"], v) for at, s, v in scored]
    limit = scale.threshold
    line = None if limit is None else limit.under if limit.over is None else limit.over
    return Chart(
        scale, low, high, points, y(line) if line is not None and low <= line <= high else None
    )


def _round(values: list[float], low: float, high: float) -> tuple[float, float]:
    """A measurement's declared range is far wider than one patient's, and flattens the line."""
    margin = (high - low) / 50
    return max(low, round(min(values) - margin, 1)), min(high, round(max(values) + margin, 1))


def _x(along: float) -> float:
    return round(LEFT + 5 + (RIGHT - LEFT - 10) * along, 1)


def _treatment(patient: Patient, visits: Sequence[Visit]) -> tuple[date, date] | None:
    """From the event named `…start` to its `…end`, or else to the latest visit in treatment."""
    days = {event.name: event.day for event in patient.events.all()}
    start, stop = patient.study.protocol.treatment or ("", "")
    if start not in days:
        return None
    treated = [v.answered_on for v in visits if v.phase == "treatment" and v.answered_on]
    end = days.get(stop) or max(treated, default=days[start])
    return days[start], max(end, days[start])
