"""Kaplan–Meier, Aalen–Johansen, the log-rank test and Cox's model, from statsmodels."""

import warnings

import numpy as np
from scipy.special import chdtrc

from analytics.outcomes.comparison import Z, z_test
from analytics.outcomes.mmrm.design import Array
from analytics.results import Estimate, NoValue

CENSORED, EVENT, COMPETING = range(3)
ROUNDING = 1e-9
INFINITE = 10
"""A logarithm of a hazard ratio with an SE past this has no finite estimate."""

NOT_REACHED = NoValue("Not reached.")
TOO_LATE = NoValue("Nobody in the group was followed for that long.")
NO_EVENTS = NoValue("A group has no event, so the hazard ratio has no finite estimate.")
NO_RATIO = NoValue("The Cox model has no finite estimate on these data.")
CONFOUNDED = NoValue("The groups’ effect cannot be told from a covariate’s.")
NO_TEST = NoValue("There is no event while both groups are at risk.")


class Curve:
    """The share of one group who have had the event by each day on which it changes."""

    def __init__(self, times: Array, outcomes: Array) -> None:
        from statsmodels.duration.survfunc import CumIncidenceRight, SurvfuncRight

        self.times, self.outcomes = times, outcomes
        self.days = self.shares = self._errors = np.empty(0)
        if not (outcomes == EVENT).any():
            return
        with np.errstate(divide="ignore", invalid="ignore"):
            if (outcomes == COMPETING).any():
                found = CumIncidenceRight(times, outcomes)
                self.days, self.shares = found.times, found.cinc[0]
            else:
                found = SurvfuncRight(times, outcomes)
                self.days, self.shares = found.surv_times, 1 - found.surv_prob
                self._errors = found.surv_prob_se

    def percent_by(self, day: float) -> Estimate:
        is_over = len(self.times) and (self.outcomes[self.times == self.times.max()] > 0).all()
        if not is_over and not (self.times >= day).any():
            return TOO_LATE
        return 100 * float(self.shares[self.days <= day].max(initial=0))

    def median(self) -> dict[str, Estimate]:
        """Find where the curve and its log–log limits reach a half, as R's `quantile` does."""
        free = 1 - self.shares
        with np.errstate(divide="ignore", invalid="ignore"):
            spread = np.exp(Z * self._errors / (free * np.abs(np.log(free))))
        limits = (np.where(free > ROUNDING, free**power, np.nan) for power in (spread, 1 / spread))
        names = ("median", "median_low", "median_high")
        return dict(zip(names, map(self._halved_on, (free, *limits)), strict=True))

    def _halved_on(self, free: Array) -> Estimate:
        """Return the day on which a curve falls to a half: the middle one, if it stays there."""
        if not len(reached := self.days[free <= 0.5 + ROUNDING]):
            return NOT_REACHED
        passed = self.days[free < 0.5 - ROUNDING]
        return float(reached[0] + (passed[0] if len(passed) else self.times.max())) / 2


def logrank_p(times: Array, is_event: Array, is_second: Array) -> Estimate:
    from statsmodels.duration.survfunc import survdiff

    if not is_event.any() or is_second.all() or not is_second.any():
        return NO_TEST
    try:
        with np.errstate(divide="ignore", invalid="ignore"):
            return float(chdtrc(1, survdiff(times, is_event.astype(int), is_second)[0]))
    except np.linalg.LinAlgError:
        return NO_TEST


def hazard_ratios(
    times: Array, is_event: Array, groups: Array, covariates: Array
) -> list[dict[str, Estimate]]:
    """Compare each group with the first in one Cox model, with Efron's ties and Wald's test."""
    from statsmodels.duration.hazard_regression import PHReg

    # With no event, a group's or a category's hazard is 0, and it drops out of every risk set.
    is_known = ~np.isnan(covariates).any(axis=1)
    has_events = np.asarray(groups[is_event & is_known].any(axis=0))
    is_category = np.isin(covariates[is_known], (0, 1)).all(axis=0)
    barren = covariates[:, is_category & ~covariates[is_event & is_known].any(axis=0)]
    used = is_known & groups[:, has_events].any(axis=1) & ~barren.any(axis=1)
    compared = np.flatnonzero(has_events[1:] & has_events[0]) + 1
    ratios = [_no_ratio(NO_EVENTS)] * (groups.shape[1] - 1)
    if not len(compared):
        return ratios
    adjusting = _independent(covariates[used])
    x = np.column_stack([groups[used][:, compared], adjusting])
    if np.linalg.matrix_rank(x := x - x.mean(axis=0)) < x.shape[1]:
        return [_no_ratio(CONFOUNDED)] * len(ratios)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of an infinite estimate, which is found below
            # Only the order of the times matters, and statsmodels takes day 0 as the day of entry.
            fit = PHReg(times[used] + 1, x, is_event[used].astype(int), ties="efron").fit()
            logs, errors = fit.params, fit.bse
    except np.linalg.LinAlgError:
        logs = errors = np.full(len(compared), np.nan)
    for place, log, se in zip(compared, logs, errors, strict=False):
        found = z_test(log, se) if 0 < se < INFINITE else None
        ratios[place - 1] = _ratio(found) if found else _no_ratio(NO_RATIO)
    return ratios


def _independent(covariates: Array) -> Array:
    """Standardise each covariate, or drop it if the others determine it."""
    x = covariates[:, :0]
    for column in (covariates - covariates.mean(axis=0)).T:
        wider = np.column_stack([x, column / (column.std() or 1)])
        x = wider if np.linalg.matrix_rank(wider) > x.shape[1] else x
    return np.asarray(x)


def _ratio(of_logs: dict[str, Estimate]) -> dict[str, Estimate]:
    ends = {name: np.exp(of_logs[name]) for name in ("estimate", "low", "high")}  # type: ignore[arg-type]
    return ends | {"p": of_logs["p"]}


def _no_ratio(why: NoValue) -> dict[str, Estimate]:
    return dict.fromkeys(("estimate", "low", "high", "p"), why)
