"""The patients who count in a comparison on one scale: those with a group and a baseline score."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from analytics.outcomes.mmrm.design import Array
from analytics.outcomes.sample import Sample
from questionnaires.parts import Scale


@dataclass(frozen=True, eq=False)
class Followed:
    """Arrays with a row for each patient. What is unknown is NaN."""

    scale: Scale
    timepoints: list[str]  # those after the baseline
    groups: Array  # patient × group: whether they are in it. The first group is the reference.
    baseline: Array
    scores: Array  # patient × timepoint
    covariates: Array  # patient × covariate
    days: Array  # patient × timepoint: days since their baseline, and never under 0
    death: Array  # days from their baseline to their death, or −∞ if its day is unknown

    @classmethod
    def of(cls, sample: Sample, scale: Scale) -> Self:
        wide = sample.scores(scale.code)
        counts = (sample.terms.notna() & wide[sample.baseline].notna()).to_numpy()
        start = sample.days[sample.baseline].fillna(0)
        deaths = (start[:0] if sample.deaths is None else sample.deaths).fillna(-np.inf)
        return cls(
            scale,
            sample.later,
            groups=sample.terms.to_numpy()[counts, None] == [group.term for group in sample.groups],
            baseline=wide[sample.baseline].to_numpy()[counts],
            scores=wide[sample.later].to_numpy()[counts],
            covariates=sample.covariates.to_numpy(float)[counts],
            days=sample.days[sample.later].sub(start, axis=0).clip(lower=0).to_numpy()[counts],
            death=(deaths.reindex(start.index) - start).to_numpy(float)[counts],
        )

    @property
    def is_scored(self) -> Array:
        return np.asarray(~np.isnan(self.scores))

    @property
    def has_covariates(self) -> Array:
        return np.asarray(~np.isnan(self.covariates).any(axis=1))

    @property
    def gains(self) -> Array:
        """How far each score is on the better side of its baseline."""
        change = np.round(self.scores - self.baseline[:, None], 9)
        return np.asarray(change if self.scale.higher_is == "better" else -change)

    @property
    def last_scored(self) -> Array:
        """The place of each patient's last score among the timepoints, or −1 if they have none."""
        places = np.where(self.is_scored, np.arange(len(self.timepoints)), -1)
        return np.asarray(places.max(axis=1, initial=-1))

    def median_day(self, place: int) -> float:
        """Return the median day of the scores at a timepoint, or NaN if none has a day."""
        days = self.days[self.is_scored[:, place] & ~np.isnan(self.days[:, place]), place]
        return float(np.median(days)) if len(days) else np.nan
