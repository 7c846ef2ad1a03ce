"""The average difference between two groups on every scale, with better on the same side."""

from functools import partial

from matplotlib.figure import Figure as Drawing
from matplotlib.ticker import MaxNLocator

from analytics.outcomes.comparison import Pair
from analytics.report.charts import canvas
from analytics.report.charts.diagram import Diagram, box
from analytics.report.document import Figure
from analytics.report.outcomes import judgement
from analytics.report.outcomes.findings import Outcomes, favoured, gain
from questionnaires.parts import Scale

TOP, ROW, FOOT, TALLEST, LONGEST_LABEL = 0.2, 0.135, 0.32, 7.5, 2.2


def figure(outcomes: Outcomes, pair: Pair) -> Figure:
    scales = [scale for scale in outcomes.instrument.scales if outcomes.difference(scale, pair)]
    row = min(ROW if len(scales) > 8 else 0.2, TALLEST / len(scales))
    first, second = map(outcomes.name, pair)
    return Figure(
        f"{'Average difference' if outcomes.later else 'Difference'} between {second} and {first}, "
        "with its 95% interval (exploratory)",
        "A forest plot of the average difference on each scale. The table of average differences "
        "holds the same figures, in each scale’s own units.",
        canvas.svg(TOP + row * len(scales) + FOOT, partial(_draw, outcomes, pair, scales, row)),
        f"Each scale is turned so that {first} scores better to the right. A mark is filled "
        "where the interval excludes 0."
        + " The shaded band is less than the meaningful change."
        * any(scale.meaningful_change for scale in scales)
        + f" {judgement.deaths(outcomes, pair)}",
    )


def _percent(outcomes: Outcomes, scale: Scale, difference: float) -> float:
    low, high = outcomes.instrument.bounds(scale)
    return 100 * gain(scale, difference) / (high - low)


def _draw(
    outcomes: Outcomes, pair: Pair, scales: list[Scale], row: float, drawing: Drawing
) -> None:
    sheet = Diagram(drawing)
    labels = [canvas.fitted(scale.label, LONGEST_LABEL) for scale in scales]
    left, bottom = max(map(canvas.length, labels)) + 0.15, TOP + row * len(scales)
    half = (canvas.WIDTH - 0.1 - left) / 2
    found = [outcomes.difference(scale, pair) for scale in scales]
    values = [
        [
            _percent(outcomes, s, v)
            for v in (f["low"], f["high"], f["estimate"], s.meaningful_change or 0)
        ]
        for s, f in zip(scales, found, strict=True)
    ]
    reach = 1.04 * max(abs(value) for some in values for value in some)

    def x(value: float) -> float:
        return left + half * (1 + value / reach)

    for place, (scale, (low, high, estimate, size)) in enumerate(zip(scales, values, strict=True)):
        y = TOP + row * (place + 0.5)
        sheet.shapes([box(x(-size), y - row / 2, x(size), y + row / 2)], "#edf1f3", "#edf1f3")
        sheet.text(0, y, labels[place], size=7)
        sheet.lines([[(x(low), y), (x(high), y)]], canvas.BRAND, 0.9)
        fill = canvas.BRAND if favoured(scale, pair, found[place]) else "white"
        sheet.axes.plot(x(estimate), y, "D", color=canvas.BRAND, mfc=fill, ms=3.4, mew=0.8)
    rules = [[(x(0), TOP), (x(0), bottom)], [(x(-reach), bottom), (x(reach), bottom)]]
    sheet.lines(rules, canvas.MUTED, 0.5)
    for tick in MaxNLocator(8, steps=[1, 2, 5, 10]).tick_values(-reach, reach):
        if abs(tick) <= reach:
            sheet.lines([[(x(tick), bottom), (x(tick), bottom + 0.03)]], canvas.MUTED, 0.5)
            sheet.text(x(tick), bottom + 0.1, f"{abs(tick):g}", "center", color=canvas.MUTED)
    sheet.text(x(0), bottom + 0.24, "% of the scale’s range", "center", color=canvas.MUTED)
    right, other = (canvas.fitted(outcomes.name(group), half - 1.1, "bold") for group in pair)
    sheet.text(x(0) + 0.1, 0.08, f"{right} scores better →", weight="bold")
    sheet.text(x(0) - 0.1, 0.08, f"← {other} scores better", "right", weight="bold")
