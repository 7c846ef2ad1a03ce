"""Internal consistency of each scale at each timepoint, on the rows complete on that scale."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import fdtri

from analytics.dataset import Dataset
from analytics.plan import Plan
from analytics.psychometrics.item_direction import keys
from analytics.psychometrics.omega import omega
from analytics.psychometrics.summary import SAME
from analytics.results import Estimate, NoValue, Row, Subject
from questionnaires.scoring import Column

ALPHA = ("alpha", "alpha_low", "alpha_high")
STANDARDISED = ("alpha_std", "inter_item_r")
SPLIT_HALF = ("split_half_r", "split_half")

TOO_FEW = NoValue("Fewer than two patients answered every item of the scale.")
FLAT_TOTAL = NoValue("The items add up to the same total for every patient.")
FLAT_REST = NoValue("The other items add up to the same total for every patient.")
FLAT_HALF = NoValue("One half of the scale has the same total for every patient.")
OPPOSED = NoValue("The items cancel each other out exactly.")
CHECK_KEYING = (
    "A negative alpha often means that an item is keyed the wrong way: check the scale’s "
    "reversed items against the data. No item was reversed but those that the definition lists."
)


def analyse(dataset: Dataset, plan: Plan) -> Iterator[Row]:
    scales = keys(dataset.instrument)
    for occasion in dataset.occasions.values():
        points = occasion.points.to_numpy(float)
        position = {code: column for column, code in enumerate(occasion.points.columns)}
        for code, key in scales.items():
            # A reversal also adds a constant, which no covariance sees.
            keyed = points[:, [position[item] for item in key]] * list(key.values())
            complete = keyed[~np.isnan(keyed).any(axis=1)]
            subject = Subject("consistency", occasion.timepoint, code)
            yield from subject.rows(n=len(complete))
            yield from (_of_scale if len(complete) > 1 else _too_few)(subject, complete, list(key))


def _too_few(subject: Subject, answers: Column, items: list[str]) -> Iterator[Row]:
    yield from subject.rows(**dict.fromkeys((*ALPHA, *STANDARDISED, *SPLIT_HALF), TOO_FEW))
    if len(items) > 2:
        yield from subject.rows(omega=TOO_FEW)
    for item in items:
        yield from subject._replace(term=item).rows(item_total=TOO_FEW)
        if len(items) > 2:
            yield from subject._replace(term=item).rows(alpha_if_deleted=TOO_FEW)


def _of_scale(subject: Subject, answers: Column, items: list[str]) -> Iterator[Row]:
    covariance = np.cov(answers, rowvar=False)
    varies = np.ptp(answers, axis=0) > SAME
    constant = [item for item, does in zip(items, varies, strict=True) if not does]
    for row in subject.rows(**_alpha(answers)):
        is_negative = row.statistic == "alpha" and (row.value or 0) < -SAME
        yield row._replace(note=CHECK_KEYING) if is_negative else row
    yield from subject.rows(
        **(dict.fromkeys(STANDARDISED, _alike(constant)) if constant else _standard(covariance)),
        **_split_half(answers),
    )
    if len(items) > 2:
        yield from subject.rows(omega=_alike(constant) if constant else omega(covariance, items))
    rests = answers.sum(axis=1, keepdims=True) - answers
    for position, item in enumerate(items):
        rest, of_item = rests[:, position], subject._replace(term=item)
        r = _correlation(answers[:, position], rest, FLAT_REST)
        yield from of_item.rows(item_total=_alike([item]) if item in constant else r)
        if len(items) > 2:
            variances = np.delete(np.diag(covariance), position)
            yield from of_item.rows(alpha_if_deleted=_alpha_of_rest(variances, rest))


def _alike(items: list[str]) -> NoValue:
    return NoValue(f"Every patient with complete answers gave the same one to {', '.join(items)}.")


def _alpha(answers: Column) -> dict[str, Estimate]:
    """Compute Cronbach's (1951) alpha, k / (k − 1) × (1 − Σ item variances / total variance).

    An item that does not vary still counts in k, as it does in the score. The interval is that of
    Feldt, Woodruff and Salih (1987); pingouin's own is always rounded to three decimals.
    """
    if np.ptp(answers.sum(axis=1)) < SAME:
        return dict.fromkeys(ALPHA, FLAT_TOTAL)
    import pingouin

    n, k = answers.shape
    alpha, _ = pingouin.cronbach_alpha(pd.DataFrame(answers))
    low, high = 1 - (1 - alpha) * fdtri(n - 1, (n - 1) * (k - 1), np.array([0.975, 0.025]))
    return {"alpha": alpha, "alpha_low": low, "alpha_high": high}


def _alpha_of_rest(variances: Column, total: Column) -> Estimate:
    """Compute alpha from known variances, which saves a call to pingouin for every item."""
    if np.ptp(total) < SAME:
        return FLAT_REST
    k = len(variances)
    return float(k / (k - 1) * (1 - variances.sum() / total.var(ddof=1)))


def _standard(covariance: Column) -> dict[str, Estimate]:
    """Compute the mean inter-item correlation r, and standardised alpha: kr / (1 + (k − 1)r)."""
    k, sd = len(covariance), np.sqrt(np.diag(covariance))
    r = float((covariance / np.outer(sd, sd)).sum() - k) / (k * (k - 1))
    return {"alpha_std": _spearman_brown(r, k), "inter_item_r": r}


def _split_half(answers: Column) -> dict[str, Estimate]:
    """Correlate odd with even items, and adjust that to the full length by Spearman-Brown."""
    r = _correlation(answers[:, 0::2].sum(axis=1), answers[:, 1::2].sum(axis=1), FLAT_HALF)
    return {"split_half_r": r, "split_half": r if isinstance(r, NoValue) else _spearman_brown(r, 2)}


def _spearman_brown(r: float, times: int) -> Estimate:
    spread = 1 + (times - 1) * r
    return times * r / spread if spread > SAME else OPPOSED


def _correlation(first: Column, second: Column, if_flat: NoValue) -> Estimate:
    if min(np.ptp(first), np.ptp(second)) < SAME:
        return if_flat
    first, second = first - first.mean(), second - second.mean()
    return float(first @ second / np.sqrt((first @ first) * (second @ second)))
