"""The dashboard's chart of a scale: each group's mean at each timepoint."""

import math
from functools import cached_property

from django.utils.translation import gettext as _

from analytics.dashboard import Mean, Trend
from analytics.report.wording import decimals_for, mean_sd, shortened
from candor_base.line_chart import LINE, LineChart, Mark, Series

MOST_LABELS = 12
STYLES = 4


class TrendChart(LineChart):
    def __init__(self, trend: Trend, titles: list[str]) -> None:
        super().__init__(*_axis(trend), right=314, bottom=118, lines=len(trend.groups) + 1)
        self.trend, self.titles, self.scale = trend, titles, trend.scale
        self.description = _("%s over time. Its figures are in the table below.") % self.scale.label
        self._step = (self.right - self.left) / len(titles)
        self._xs = [self.x((n + 0.5) / len(titles)) for n in range(len(titles))]

    @cached_property
    def series(self) -> list[Series]:
        return [self._series(n, *group) for n, group in enumerate(self.trend.groups.items())]

    @property
    def labels(self) -> list[tuple[float, str]]:
        """List as many timepoints as fit, starting with the first."""
        width = min(max(map(len, self.titles)), 14)
        every = math.ceil((width + 1) * 5 / self._step)
        return [(self._xs[n], shortened(t, width)) for n, t in enumerate(self.titles)][::every]

    def _series(self, number: int, name: str, means: list[Mean]) -> Series:
        # Side by side, so that one group's interval does not hide another's.
        shift = (number - (len(self.trend.groups) - 1) / 2) * min(4, self._step / 6)
        decimals = decimals_for(self.trend.bounds)
        figures = [{"mean": m.mean} | ({} if m.sd is None else {"sd": m.sd}) for m in means]
        cells = [
            (mean_sd(f if m.n else {}, decimals), m.n) for f, m in zip(figures, means, strict=True)
        ]
        marks = [
            Mark(
                round(self._xs[n] + shift, 1),
                self.y(mean.mean),
                (ends := mean.interval) and (self.y(ends[0]), self.y(ends[1])),
                f"{name}, {self.titles[n]}: {cells[n][0]}, n = {mean.n}",
            )
            for n, mean in enumerate(means)
            if mean.n
        ]
        counts = [(self._xs[n], mean.n) for n, mean in enumerate(means)]
        shown = counts[:: math.ceil(len(counts) / MOST_LABELS)]
        return Series(name, number % STYLES, marks, self.bottom + LINE * (number + 2), shown, cells)


def _axis(trend: Trend) -> tuple[float, float]:
    """Return the scale's range, or a narrower one if the means use little of it, as weights do."""
    low, high = trend.bounds
    means = [mean.mean for group in trend.groups.values() for mean in group if mean.n]
    if trend.scale.score == "percent" or not means or max(means) - min(means) > (high - low) / 10:
        return low, high
    step = 10 ** math.floor(math.log10((high - low) / 4 or 1))
    near = (math.floor(min(means) / step) - 1) * step, (math.ceil(max(means) / step) + 1) * step
    return max(low, near[0]), max(min(high, near[1]), low + step)
