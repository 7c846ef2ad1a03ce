"""The distribution of each item's answers, as a stacked bar per item."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure as Drawing

from analytics.report.charts import canvas
from analytics.report.charts.diagram import box
from analytics.report.document import Figure, pages
from analytics.report.findings import Findings
from analytics.report.wording import width_of
from questionnaires.kinds import AnswerKind, Option

MOST_BARS = 66
TALLEST = 8.3
BAR, FOOT, LONGEST_LABEL = 0.17, 0.36, 2.4
LIGHTEST, DARKEST = (0.87, 0.92, 0.94), (0.043, 0.31, 0.424)
UNSCORED = (0.93, 0.88, 0.76)
NOTE = (
    "Each part of a bar is one option, marked with its code where there is room. Darker options "
    "count for more points, before any reversal; a sand-coloured one is not scored. What is left "
    "of a bar is missing."
)


class Segment(NamedTuple):
    bar: int
    start: float
    share: float
    code: str
    shade: float | None  # from 0 for the fewest points to 1 for the most


def figures(findings: Findings) -> Iterator[Figure]:
    drawn = [
        code
        for code in findings.instrument.item
        if findings.instrument.kind(code).options
        and findings.at_baseline("items", term=code)["asked"]
    ]
    for items, part in pages(drawn, MOST_BARS):
        height = min(TALLEST, FOOT + BAR * len(items))
        yield Figure(
            f"Distribution of answers {findings.when(findings.baseline)}{part}",
            "A stacked bar for each item of the share of patients who gave each answer. "
            "The table of items summarises the same answers.",
            canvas.svg(height, partial(_draw, findings, items)),
            NOTE,
        )


def _shade(kind: AnswerKind, option: Option) -> float | None:
    if option.points is None or kind.bounds is None:
        return None
    low, high = kind.bounds
    return (option.points - low) / (high - low) if high > low else 0


def _segments(findings: Findings, items: Sequence[str]) -> Iterator[Segment]:
    for bar, item in enumerate(items):
        kind = findings.instrument.kind(item)
        asked = findings.at_baseline("items", term=item)["asked"]
        start = 0.0
        for option, count in zip(kind.options, findings.counts(item), strict=True):
            if count:
                share = 100 * count / asked
                yield Segment(bar, start, share, str(option.value), _shade(kind, option))
                start += share


def _colour(shade: float | None) -> tuple[float, ...]:
    if shade is None:
        return UNSCORED
    return tuple(a + (b - a) * shade for a, b in zip(LIGHTEST, DARKEST, strict=True))


def _draw(findings: Findings, items: Sequence[str], drawing: Drawing) -> None:
    labels = [canvas.fitted(findings.item_label(item), LONGEST_LABEL) for item in items]
    left = (0.12 + max(map(canvas.length, labels))) / canvas.WIDTH
    foot = FOOT / drawing.get_figheight()
    axes = drawing.add_axes((left, foot, 0.98 - left, 1 - foot))
    axes.set(xlim=(0, 100), ylim=(len(items) - 0.3, -0.5), yticks=[], xlabel="Patients asked, %")
    axes.spines["left"].set_visible(False)
    segments = list(_segments(findings, items))
    colours = [_colour(segment.shade) for segment in segments]
    shapes = [box(s.start, s.bar - 0.43, s.start + s.share, s.bar + 0.43) for s in segments]
    axes.add_collection(PolyCollection(shapes, facecolors=colours, edgecolors="white", lw=0.5))
    for bar, label in enumerate(labels):
        axes.text(-100 * left / (0.98 - left), bar, label, va="center_baseline")
    for bar, start, share, code, shade in segments:
        if share > 1 + 1.3 * width_of(code):
            ink = "white" if (shade or 0) > 0.6 else canvas.INK
            middle = start + share / 2
            axes.text(middle, bar, code, ha="center", va="center_baseline", size=6, c=ink)
