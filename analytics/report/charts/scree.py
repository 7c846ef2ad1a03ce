"""The scree plot, with both rules for the number of factors."""

from functools import partial
from typing import Any

from matplotlib.figure import Figure as Drawing
from matplotlib.ticker import MaxNLocator

from analytics.report.charts import canvas
from analytics.report.document import Figure
from analytics.report.findings import Findings

HEIGHT = 2.4


def figure(findings: Findings) -> Figure:
    return Figure(
        "Scree plot with parallel analysis",
        "A line chart of the reduced eigenvalues from largest to smallest, with those expected by "
        "chance and their mean. The next table holds the leading ones.",
        canvas.svg(HEIGHT, partial(_draw, findings)),
        "Eigenvalues are of the correlation matrix with squared multiple correlations on its "
        "diagonal. Filled marks are the factors kept.",
    )


def _draw(findings: Findings, drawing: Drawing) -> None:
    found = findings.at_baseline("efa")
    ranks, kept = range(1, int(found["items"]) + 1), int(found["factors"])
    values = [findings.at_baseline("efa", term=str(rank)) for rank in ranks]
    observed = [value["reduced_eigenvalue"] for value in values]
    chance = [value["chance_eigenvalue"] for value in values]
    axes = drawing.add_axes((0.065, 0.14, 0.925, 0.84))
    marks: dict[str, Any] = {"color": canvas.BRAND, "ms": 3.4, "mew": 0.7, "zorder": 3}
    axes.plot(ranks, observed, "o-", linewidth=0.9, mfc="white", label="Observed", **marks)
    axes.plot(ranks[:kept], observed[:kept], "o", **marks)
    rule: dict[str, Any] = {"color": canvas.INK, "linewidth": 0.8}
    axes.plot(ranks, chance, dashes=(5, 2), label="Random data, 95th percentile", **rule)
    axes.axhline(found["mean_reduced_eigenvalue"], dashes=(1, 2), label="Mean eigenvalue", **rule)
    axes.set(xlabel="Factor", ylabel="Eigenvalue", xlim=(0.4, len(ranks) + 0.6), axisbelow=True)
    axes.xaxis.set_major_locator(MaxNLocator(20, integer=True, steps=[1, 2, 5, 10]))
    axes.grid(axis="y")
    axes.legend(frameon=False, loc="upper right", handlelength=3)
