"""Bland–Altman plots: each patient's change between two occasions against their mean."""

from collections.abc import Iterator
from functools import partial

from matplotlib.axes import Axes

from analytics.psychometrics.pairs import Paired
from analytics.report.charts import canvas, panels
from analytics.report.document import Figure, pages
from analytics.report.findings import Findings
from analytics.report.wording import decimals_for, number, span
from questionnaires.scoring import Column

NOTE = (
    "The solid line is the mean difference, and the dashed lines are the 95% limits of agreement. "
    "A larger dot stands for more patients."
)


def figures(findings: Findings, pair: tuple[str, str]) -> Iterator[Figure]:
    for some, part in pages(list(_panels(findings, pair)), panels.MOST_PANELS):
        yield Figure(
            f"Agreement between {findings.between(pair)} (Bland–Altman){part}",
            "For each scale, the difference between a patient’s two scores against their mean. "
            "The table of test–retest reliability holds the limits of agreement.",
            panels.grid(some),
            NOTE,
        )


def _panels(findings: Findings, pair: tuple[str, str]) -> Iterator[panels.Panel]:
    scores = Paired(findings.dataset, pair)
    for scale in findings.instrument.scales:
        found = findings.results.of("retest", pair[0], scale.code, versus=pair[1])
        if "loa_low" in found:
            decimals = decimals_for(findings.instrument.bounds(scale))
            limits = span(found["loa_low"], found["loa_high"], decimals)
            yield panels.Panel(
                scale.label,
                f"Limits {limits}; n = {number(found['n'])}",
                "Mean of the two scores",
                "Second − first",
                partial(_plot, *scores.of(scale.code), found),
            )


def _plot(first: Column, second: Column, found: dict[str, float], axes: Axes) -> None:
    panels.dots(axes, (first + second) / 2, second - first)
    axes.axhline(found["mean"], color=canvas.INK, linewidth=0.8)
    for limit in ("loa_low", "loa_high"):
        axes.axhline(found[limit], color=canvas.INK, linewidth=0.6, dashes=(5, 3))
    axes.margins(0.06, 0.12)
