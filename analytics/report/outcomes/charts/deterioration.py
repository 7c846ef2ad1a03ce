"""Time to deterioration in each group, with the numbers at risk beneath."""

from functools import partial

import numpy as np
from matplotlib.figure import Figure as Drawing
from matplotlib.ticker import MaxNLocator

from analytics.endpoint import Endpoint
from analytics.outcomes.endpoints.deterioration import times_to
from analytics.outcomes.endpoints.survival import CENSORED, Curve
from analytics.outcomes.followed import Followed
from analytics.report.charts import canvas
from analytics.report.charts.timeline import look, write
from analytics.report.document import Figure
from analytics.report.outcomes import estimands
from analytics.report.outcomes.charts import panel
from analytics.report.outcomes.findings import Outcomes
from analytics.report.wording import number
from questionnaires.parts import Scale

LINE = 0.125
AT_RISK = panel.TOP + panel.HEIGHT + panel.FOOT


def figure(outcomes: Outcomes, endpoint: Endpoint, scale: Scale) -> Figure:
    followed = Followed.of(outcomes.sample, scale)
    if (ends := times_to(endpoint, followed)) is None:
        raise ValueError(f"{endpoint.code} has no days to draw")
    curves = [Curve(ends[0][members], ends[1][members]) for members in followed.groups.T]
    is_competing = endpoint.death == "competing"
    method = "Aalen–Johansen" if is_competing else "Kaplan–Meier"
    title = "Deteriorated, %" if is_competing else "Free of deterioration, %"
    return Figure(
        f"{estimands.name(endpoint)}: time to deterioration of “{scale.label}” ({method})",
        "A step curve for each group, with the numbers at risk. The table above has the events.",
        canvas.svg(
            AT_RISK + LINE * (len(curves) + 1),
            partial(_draw, outcomes, curves, title, rises=is_competing),
        ),
        "A tick marks a patient who is censored.",
    )


def _draw(
    outcomes: Outcomes, curves: list[Curve], title: str, drawing: Drawing, *, rises: bool
) -> None:
    names, left = panel.fitted(list(map(outcomes.name, outcomes.groups)))
    axes = panel.plot(drawing, left, title, "Days from baseline")
    last = max(1, *(curve.times.max(initial=0) for curve in curves))
    ticks = MaxNLocator(10, integer=True, steps=[1, 2, 3, 5, 6, 10]).tick_values(0, last)
    axes.set(xlim=(0, ticks[-1]), xticks=ticks, ylim=(0, 101), yticks=range(0, 101, 25))
    write(drawing, 0, AT_RISK, "At risk", weight="bold")
    for place, curve in enumerate(curves):
        days = np.array([0, *curve.days, curve.times.max(initial=0)])
        shares = 100 * np.maximum.accumulate([0, *curve.shares, 0])
        levels = shares if rises else 100 - shares
        axes.step(days, levels, where="post", clip_on=False, **panel.line_style(place))
        censored = np.unique(curve.times[curve.outcomes == CENSORED])
        at = levels[np.searchsorted(days, censored, side="right") - 1]
        axes.plot(censored, at, "|", color=look(place)["color"], ms=4, mew=0.7, clip_on=False)
        y = AT_RISK + LINE * (place + 1)
        panel.name_line(drawing, 0, y, place, names[place])
        for tick in ticks:
            x = left + (canvas.WIDTH - left - panel.RIGHT) * tick / ticks[-1]
            write(drawing, x, y, number(int(np.sum(curve.times >= tick))), ha="center")
