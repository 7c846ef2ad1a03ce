"""What every comparison of groups shares: its test, and the reasons why there may be none."""

from collections.abc import Iterator

from scipy.special import ndtr, ndtri, stdtr, stdtrit

from analytics.outcomes.sample import Group, Sample
from analytics.results import Estimate, NoValue, Subject

Pair = tuple[Group, Group]
"""A group, and the one that it is compared with."""

Z = float(ndtri(0.975))
FEW = 5
"""A timepoint with fewer patients than this in a group is left out of the average difference."""
AVERAGE = ""
"""The `timepoint` of the rows that hold the average difference."""

UNSHARED = NoValue("The groups are not both asked then.")
NOBODY = NoValue("A group has nobody scored then and at baseline.")
ONE = NoValue("A group has only one patient scored then and at baseline.")
INCOMPLETE = NoValue("A group has under two patients with both scores and every covariate.")
BY_A_COVARIATE = NoValue("The groups’ effect cannot be told from the baseline’s or a covariate’s.")


def t_test(estimate: float, se: float, df: float) -> dict[str, Estimate]:
    """Give an estimate its 95% interval and two-sided p, from Student's t."""
    reach, p = stdtrit(df, 0.975), 2 * stdtr(df, -abs(estimate) / se)
    return _tested(estimate, se, float(reach), float(p))


def z_test(estimate: float, se: float) -> dict[str, Estimate]:
    """Give an estimate its 95% interval and two-sided p, from the normal distribution."""
    return _tested(estimate, se, Z, 2 * ndtr(-abs(estimate) / se))


def untested(why: NoValue) -> dict[str, Estimate]:
    return dict.fromkeys(("estimate", "se", "low", "high", "p"), why)


def against_reference(sample: Sample, subject: Subject) -> Iterator[tuple[int, Subject]]:
    """List each group but the first, with the subject of its comparison with the first."""
    for place, group in enumerate(sample.groups[1:], 1):
        yield place, subject._replace(term=group.term, versus=sample.groups[0].term)


def too_few(sample: Sample, pair: Pair, timepoint: str, fewest: int) -> NoValue | None:
    """Say why two groups cannot be compared, if the smaller has `fewest` patients then."""
    if fewest > 1:
        return None
    if not all((group.term, timepoint) in sample.asked for group in pair):
        return UNSHARED
    is_in_pair = sample.terms.isin([group.term for group in pair])
    if sample.covariates[is_in_pair].isna().to_numpy().any():
        return INCOMPLETE
    return ONE if fewest else NOBODY


def _tested(estimate: float, se: float, reach: float, p: float) -> dict[str, Estimate]:
    low, high = estimate - reach * se, estimate + reach * se
    return {"estimate": estimate, "se": se, "low": low, "high": high, "p": p}
