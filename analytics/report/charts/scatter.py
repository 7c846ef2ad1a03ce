"""Scores against another measure, with the least-squares line and its confidence band."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from scipy.special import stdtrit

from analytics.psychometrics.correlation import both
from analytics.report.charts import canvas, panels
from analytics.report.document import Figure
from analytics.report.findings import Findings
from analytics.report.wording import number
from analytics.results import NoValue
from questionnaires.scoring import Column

MOST_PANELS = 12
NOTE = (
    "The line is fitted by least squares, and the band is its 95% confidence interval. A larger "
    "dot stands for more patients."
)


def figures(findings: Findings, timepoint: str) -> Iterator[Figure]:
    pairs = [
        (scale, name)
        for name in findings.plan.comparators
        for scale in findings.instrument.scale
        if "pearson" in findings.results.of("convergent", timepoint, scale, versus=name)
    ]
    chosen = _chosen(findings, pairs)
    if drawn := [panel for pair in chosen if (panel := _panel(findings, timepoint, *pair))]:
        rest = (
            f" Of {len(pairs)} pairs, these are the first in the plan, beginning with those of its "
            "hypotheses. They were not chosen by their results."
        )
        yield Figure(
            f"Scores against other measures {findings.when(timepoint)}",
            "Scatter plots with a regression line. The table of correlations holds the figures.",
            panels.grid(drawn),
            NOTE + rest * (len(chosen) < len(pairs)),
        )


def _chosen(findings: Findings, pairs: list[tuple[str, str]]) -> list[tuple[str, str]]:
    if len(pairs) <= MOST_PANELS:
        return pairs
    stated = [(s, h.comparator) for _, s, h in findings.plan.hypotheses_on(findings.instrument)]
    return sorted(pairs, key=lambda pair: pair not in stated)[:MOST_PANELS]


def _panel(findings: Findings, timepoint: str, scale: str, name: str) -> panels.Panel | None:
    moment = findings.moments[timepoint]
    if isinstance(measure := moment.measure(name, scale), NoValue):
        return None
    found = findings.results.of("convergent", timepoint, scale, versus=name)
    return panels.Panel(
        findings.scale_label(scale),
        f"r = {number(found['pearson'], 2)}; n = {number(found['n'])}",
        findings.measure_label(name, timepoint),
        "Score",
        partial(_plot, *both(measure, moment.score(scale))),
    )


def band(x: Column, y: Column, at: Column) -> tuple[Column, Column]:
    """Return the fitted mean of y at these values of x, and half the width of its 95% interval."""
    n, centred = len(x), x - x.mean()
    slope = centred @ y / (centred @ centred)
    variance = np.sum((y - y.mean() - slope * centred) ** 2) / (n - 2)
    error = np.sqrt(variance * (1 / n + (at - x.mean()) ** 2 / (centred @ centred)))
    return y.mean() + slope * (at - x.mean()), stdtrit(n - 2, 0.975) * error


def _plot(x: Column, y: Column, axes: Axes) -> None:
    at = np.linspace(x.min(), x.max(), 25)
    line, margin = band(x, y, at)
    panels.dots(axes, x, y)
    axes.fill_between(at, line - margin, line + margin, color=canvas.INK, alpha=0.2, lw=0, zorder=3)
    axes.plot(at, line, color=canvas.INK, linewidth=0.9, zorder=4)
    axes.margins(0.06)
