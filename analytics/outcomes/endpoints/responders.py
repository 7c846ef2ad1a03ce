"""An endpoint that counts the patients who are improved, or worse, at one timepoint."""

from collections.abc import Iterator

import numpy as np

from analytics.endpoint import Endpoint
from analytics.outcomes.followed import Followed
from analytics.outcomes.sample import Sample
from analytics.results import Estimate, NoValue, Row, Subject

NOBODY = NoValue("A group has nobody to count then.")
SILENT = NoValue("A group has no score then, and may not have been asked.")


def analyse(
    sample: Sample, endpoint: Endpoint, subject: Subject, followed: Followed
) -> Iterator[Row]:
    at, size = followed.timepoints.index(endpoint.at[0]), endpoint.size_on(followed.scale) or 0
    is_scored, gains = followed.is_scored[:, at], followed.gains[:, at]
    # A death with no day counts from the patient's last score.
    is_undated = np.isneginf(followed.death)
    is_dead = ~is_scored & np.where(
        is_undated, followed.last_scored < at, followed.death <= followed.median_day(at)
    )
    has_failed = is_dead | (~is_scored & (endpoint.missing == "as-failure"))
    responds = gains >= size if endpoint.measure == "improved" else (gains <= -size) | has_failed
    ns, counts, dead, failed = (
        (followed.groups & which[:, None]).sum(axis=0)
        for which in (is_scored | has_failed, responds, is_dead, has_failed)
    )
    # A group that was never asked then would otherwise count as failures, to the last patient.
    is_silent = [not is_scored[one].any() and not is_dead[one].all() for one in followed.groups.T]
    for place, group in enumerate(sample.groups):
        own, n, count = subject._replace(term=group.term), ns[place], counts[place]
        yield from own.rows(n=n, count=count, share_pct=100 * count / n if n else NOBODY)
        yield from own.rows(without_score=failed[place])
        if sample.deaths is not None:
            yield from own.rows(deaths=dead[place])
        if place:
            found = compare(count, n, counts[0], ns[0])
            if is_silent[0] or is_silent[place]:
                found = dict.fromkeys(found, SILENT)
            yield from own._replace(versus=sample.groups[0].term).rows(**found)


def compare(count: int, n: int, other_count: int, other_n: int) -> dict[str, Estimate]:
    """Compute a difference in percent, with Newcombe's score interval and Fisher's exact p."""
    from scipy.stats import fisher_exact
    from statsmodels.stats.proportion import confint_proportions_2indep

    if not (n and other_n):
        return dict.fromkeys(("estimate", "low", "high", "p"), NOBODY)
    ends = confint_proportions_2indep(count, n, other_count, other_n, method="newcomb")
    low, high = 100 * np.array(ends)
    p = fisher_exact(np.array([[count, n - count], [other_count, other_n - other_count]])).pvalue
    return {"estimate": 100 * (count / n - other_count / other_n), "low": low, "high": high, "p": p}
