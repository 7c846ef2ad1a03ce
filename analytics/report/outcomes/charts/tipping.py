"""How a difference and its interval move as drop-outs are taken to do worse."""

from collections.abc import Iterator
from functools import partial
from itertools import count, takewhile

from matplotlib.figure import Figure as Drawing

from analytics.endpoint import Endpoint
from analytics.outcomes.comparison import Pair
from analytics.report.charts import canvas
from analytics.report.document import Figure
from analytics.report.outcomes import estimands
from analytics.report.outcomes.charts import panel
from analytics.report.outcomes.findings import Outcomes, signed
from questionnaires.parts import Scale


def figures(outcomes: Outcomes, endpoint: Endpoint, scale: Scale) -> Iterator[Figure]:
    for pair in outcomes.with_reference:
        subject = outcomes.subject(endpoint, *pair)._replace(
            analysis=f"{endpoint.analysis}:tipping"
        )
        steps = (outcomes.results.of(*subject._replace(timepoint=str(step))) for step in count())
        if points := list(takewhile(lambda point: "low" in point, steps)):
            yield Figure(
                f"{estimands.name(endpoint)}: tipping point of {outcomes.minus(pair)}",
                "A line of the difference against delta, within the band of its 95% interval.",
                canvas.svg(
                    panel.TOP + panel.HEIGHT + panel.FOOT,
                    partial(_draw, outcomes, endpoint, scale, pair, points),
                ),
                "The band is the 95% interval. The result is significant while it excludes 0.",
            )


def _draw(
    outcomes: Outcomes,
    endpoint: Endpoint,
    scale: Scale,
    pair: Pair,
    points: list[dict[str, float]],
    drawing: Drawing,
) -> None:
    across = (
        f"Delta: points added to the imputed scores of drop-outs outside {outcomes.name(pair[1])}"
    )
    axes = panel.plot(drawing, 0.4, "Difference, in points", across)
    deltas, estimates, lows, highs = (
        [point[key] for point in points] for key in ("delta", "estimate", "low", "high")
    )
    axes.fill_between(deltas, lows, highs, color="#dce8ee", linewidth=0)
    axes.plot(deltas, estimates, color=canvas.BRAND, linewidth=1.2)
    axes.axhline(0, color=canvas.MUTED, linewidth=0.6)
    axes.set(xlim=(deltas[0], deltas[-1]))
    axes.locator_params(axis="y", nbins=6)
    if (delta := outcomes.result(endpoint, *pair).get("tipping_delta")) is not None:
        axes.axvline(delta, color=canvas.INK, linewidth=0.7, linestyle=":")
        label = f"Tipping point: {signed(delta, outcomes.decimals(scale))}"
        axes.text(0.51, 0.97, label, transform=axes.transAxes, va="top", size=6.5)
