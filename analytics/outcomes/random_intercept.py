"""The comparison of groups that release 0.1.0 made, for a plan with `model: random-intercept`.

Each scale's later scores are fitted with a mean for every group at every timepoint that it was
scored at, a slope on the baseline score, and a random intercept for each patient.
"""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from analytics.outcomes import mixed
from analytics.outcomes.comparison import AVERAGE, FEW, too_few
from analytics.outcomes.sample import Group, Sample
from analytics.psychometrics.summary import SAME
from analytics.results import NoValue, Row, Subject

NO_AVERAGE = NoValue(f"At no later timepoint do both groups have {FEW} patients in the model.")

Cell = tuple[str, str]


class Model:
    """The mixed model of one scale. A cell is one group at one timepoint."""

    def __init__(self, sample: Sample, scale: str) -> None:
        wide = sample.scores(scale)[sample.terms.notna()]
        baseline, later = wide[sample.baseline].to_numpy(), wide[sample.later].to_numpy()
        rows, times = np.nonzero(~np.isnan(later + baseline[:, None]))
        terms = sample.terms[wide.index].to_numpy()[rows]
        cells = [(term, sample.later[t]) for term, t in zip(terms, times, strict=True)]
        modelled, patients = np.unique(rows, return_inverse=True)
        self.sizes: Counter[Cell] = Counter(cells)
        self.places = {cell: place for place, cell in enumerate(self.sizes)}
        self.patients = len(modelled)
        self.baseline = baseline[modelled].mean() if self.patients else np.nan
        design = np.eye(len(self.places))[[self.places[cell] for cell in cells]]
        # Patients who all start alike need no adjustment, and have no slope to estimate.
        self.is_adjusted = bool(self.patients and np.ptp(baseline[modelled]) > SAME)
        if self.is_adjusted:
            design = np.column_stack([design, baseline[rows] - self.baseline])
        df = self.patients - len(set(terms)) - self.is_adjusted
        self.fit = mixed.fit(later[rows, times], design, patients, df)

    def weights(self, group: Group, timepoints: list[str]) -> mixed.Array:
        """Return the weights that give a group's mean over these timepoints."""
        weights = np.zeros(len(self.places) + self.is_adjusted)
        weights[[self.places[group.term, t] for t in timepoints]] = 1 / len(timepoints)
        return weights


def analyse(sample: Sample) -> Iterator[Row]:
    for scale in sample.dataset.instrument.scale:
        model, subject = Model(sample, scale), Subject("model", scale=scale)
        yield from subject.rows(n=model.patients, scores=model.sizes.total())
        if isinstance(fit := model.fit, NoValue):
            yield from subject.rows(residual_sd=fit)
            continue
        yield from subject.rows(
            df=fit.df,
            baseline_mean=model.baseline,
            **{"baseline_slope": fit.effects[-1]} if model.is_adjusted else {},
            patient_sd=fit.patient_sd,
            residual_sd=fit.residual_sd,
        )
        yield from _adjusted(sample, scale, model, fit)
        for pair in sample.pairs:
            yield from _differences(sample, scale, model, fit, pair)


def _adjusted(sample: Sample, scale: str, model: Model, fit: mixed.Fit) -> Iterator[Row]:
    """Estimate each group's mean, adjusted to the mean baseline score of all in the model."""
    for group in sample.groups:
        for timepoint in sample.later:
            if n := model.sizes[group.term, timepoint]:
                found = fit.contrast(model.weights(group, [timepoint]))
                del found["p"]
                yield from Subject("adjusted", timepoint, scale, group.term).rows(n=n, **found)


def _differences(
    sample: Sample,
    scale: str,
    model: Model,
    fit: mixed.Fit,
    pair: tuple[Group, Group],
) -> Iterator[Row]:
    group, reference = pair

    def over(timepoints: list[str]) -> mixed.Array:
        return model.weights(group, timepoints) - model.weights(reference, timepoints)

    subject, firm = Subject("difference", AVERAGE, scale, group.term, reference.term), []
    for timepoint in sample.later:
        here = subject._replace(timepoint=timepoint)
        fewest = min(model.sizes[side.term, timepoint] for side in pair)
        if why := too_few(sample, pair, timepoint, fewest):
            yield from here.rows(estimate=why)
        else:
            yield from here.rows(**fit.contrast(over([timepoint])), fewest=fewest)
        firm += [timepoint] * (fewest >= FEW)
    if firm:
        yield from subject.rows(**fit.contrast(over(firm)), timepoints=len(firm))
    else:
        yield from subject.rows(estimate=NO_AVERAGE)
