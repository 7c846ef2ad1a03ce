"""The cumulative distribution of change from baseline in each group, at one timepoint."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.figure import Figure as Drawing

from analytics.outcomes.comparison import FEW
from analytics.outcomes.followed import Followed
from analytics.outcomes.mmrm.design import Array
from analytics.psychometrics.summary import given
from analytics.report.charts import canvas
from analytics.report.charts.timeline import write
from analytics.report.document import Figure
from analytics.report.outcomes.charts import panel
from analytics.report.outcomes.findings import Outcomes
from analytics.report.wording import number
from questionnaires.parts import Scale


def figures(outcomes: Outcomes, scale: Scale, timepoint: str) -> Iterator[Figure]:
    """Draw the figure, unless some group has too few patients for percentages."""
    followed = Followed.of(outcomes.sample, scale)
    change = followed.scores[:, followed.timepoints.index(timepoint)] - followed.baseline
    changes = [np.sort(given(change[members])) for members in followed.groups.T]
    on_it = (e for e, own in outcomes.endpoints if own == scale and e.at == (timepoint,))
    sizes = {size for endpoint in on_it if (size := endpoint.size_on(scale))}
    if min(map(len, changes)) >= FEW:
        yield Figure(
            f"Change in “{scale.label}” {outcomes.when(timepoint)}: cumulative distribution",
            "For each group, a step curve of the percentage whose change is at most each size.",
            canvas.svg(
                panel.TOP + panel.HEIGHT + panel.FOOT,
                partial(_draw, outcomes, scale, changes, sizes),
            ),
            "Only patients scored both times are shown, so none who had died or dropped out."
            + " Dotted lines mark the change that counts." * bool(sizes),
        )


def _draw(
    outcomes: Outcomes, scale: Scale, changes: list[Array], sizes: set[float], drawing: Drawing
) -> None:
    names, _ = panel.fitted(list(map(outcomes.name, outcomes.groups)))
    names = [f"{name}, n = {number(len(own))}" for name, own in zip(names, changes, strict=True)]
    left = 0.65 + max(map(canvas.length, names))
    ways = ("Worse", "Better") if scale.higher_is == "better" else ("Better", "Worse")
    title = "Patients with this change or a lower one, %"
    axes = panel.plot(drawing, left, title, "Change from baseline, in points")
    beneath = panel.TOP + panel.HEIGHT + 0.24
    write(drawing, left, beneath, f"← {ways[0]}", weight="bold")
    write(drawing, canvas.WIDTH - panel.RIGHT, beneath, f"{ways[1]} →", ha="right", weight="bold")
    reach = 1.05 * max(1, *sizes, *(np.abs(own).max() for own in changes))
    axes.set(xlim=(-reach, reach), ylim=(0, 101), yticks=range(0, 101, 25))
    axes.axvline(0, color=canvas.RULE, linewidth=0.6)
    for edge in (sign * size for size in sizes for sign in (-1, 1)):
        axes.axvline(edge, color=canvas.MUTED, linewidth=0.6, linestyle=":")
    for place, own in enumerate(changes):
        shares = [*np.linspace(0, 100, len(own) + 1), 100]
        axes.step([-reach, *own, reach], shares, where="post", **panel.line_style(place))
        panel.name_line(drawing, 0, panel.TOP + 0.1 + 0.14 * place, place, names[place])
