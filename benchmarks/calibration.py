"""How often the MMRM finds a difference in simulated trials that have none."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from analytics.outcomes.followed import Followed
from analytics.outcomes.repeated_measures import RepeatedMeasures
from analytics.results import NoValue
from benchmarks.measuring import Comparison
from questionnaires import library

TRIALS, SEED = 1000, 1
LEAST, MOST = 3, 7
LATER = ["during", "end", "month-3", "month-6"]
MEANS = np.array([70, 58, 48, 60, 66])
LAGS = np.abs(np.subtract.outer(range(len(MEANS)), range(len(MEANS))))
CORRELATIONS = 0.3 + 0.7 * 0.5**LAGS


@dataclass(frozen=True)
class NullTrial:
    arms: tuple[int, int] = (50, 50)
    sds: tuple[float, ...] = (12, 14, 16, 14, 12)
    leaving_slope: float = 0
    """How much the log odds of dropping out rise for each SD by which the last score is low."""

    def draw(self, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
        """Return the groups and the scores. At an average score, 8% drop out before each visit."""
        groups = np.repeat(np.eye(2, dtype=bool), self.arms, axis=0)
        z = rng.standard_normal((len(groups), len(MEANS))) @ np.linalg.cholesky(CORRELATIONS).T
        odds = 0.08 / 0.92 * np.exp(-self.leaving_slope * z[:, :-1])
        is_gone = (rng.random(odds.shape) < odds / (1 + odds)).cumsum(axis=1) > 0
        scores = MEANS + z * self.sds
        scores[:, 1:][is_gone | (rng.random(odds.shape) < 0.03)] = np.nan
        return groups, scores


NULL_TRIALS = {
    "a peak in spread": NullTrial(sds=(8, 12, 26, 12, 8)),
    "drop-out that depends on the last score": NullTrial(leaving_slope=1.5),
    "unequal arms": NullTrial(arms=(75, 25)),
    "15 patients an arm": NullTrial(arms=(15, 15)),
}


def run() -> Iterator[Comparison]:
    for name, trial in NULL_TRIALS.items():
        rng = np.random.default_rng(SEED)
        ps = np.array([_ps(*trial.draw(rng)) for _ in range(TRIALS)])
        shares = 100 * (ps < 0.05).sum(axis=0) / (~np.isnan(ps)).sum(axis=0)
        found = ", ".join(f"{share:.1f}%" for share in shares)
        if untested := np.isnan(ps).any(axis=1).sum():
            found += f" ({untested} trials lack a test)"
        holds = bool(((shares >= LEAST) & (shares <= MOST)).all())
        work = f"null trials rejected at each timepoint and on average, with {name}"
        yield Comparison(work, found, "5%", None, f"{LEAST}% to {MOST}%", holds)


def _ps(groups: np.ndarray, scores: np.ndarray) -> list[float]:
    """Test the difference at each later timepoint, and its average."""
    later, unknown = scores[:, 1:], np.full(len(scores), np.nan)
    followed = Followed(
        library.builtin("qlq-c30").scale["ql"],
        LATER,
        groups,
        baseline=scores[:, 0],
        scores=later,
        covariates=np.empty((len(scores), 0)),
        days=later * np.nan,
        death=unknown,
    )
    model = RepeatedMeasures(followed, "unstructured")
    ps = (model.difference(1, 0, at)["p"] for at in (*([t] for t in LATER), LATER))
    return [np.nan if isinstance(p, NoValue) else p for p in ps]
