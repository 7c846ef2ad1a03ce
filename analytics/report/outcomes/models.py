"""Sentences on a fitted model: what it adjusts for, its covariance, and what it leaves out."""

from collections.abc import Iterator

from analytics.outcomes.comparison import FEW, Pair
from analytics.outcomes.differences import has_random_intercept
from analytics.report.outcomes.findings import Outcomes
from analytics.results import Subject
from candor_base.text.prose import counted, listed
from questionnaires.parts import Scale

COVARIANCES = {
    "unstructured": "unstructured",
    "toeplitz": "heterogeneous Toeplitz",
    "ar1-heterogeneous": "heterogeneous AR(1)",
    "ar1": "AR(1)",
    "symmetry": "compound symmetry",
}


def adjustment(outcomes: Outcomes) -> str:
    """Name what the MMRM adjusts for, such as `baseline and age`."""
    return listed(["baseline", *map(outcomes.dataset.label, outcomes.plan.covariates)])


def exploratory_adjustment(outcomes: Outcomes) -> str:
    return "baseline" if has_random_intercept(outcomes.sample) else adjustment(outcomes)


def covariance(outcomes: Outcomes, subject: Subject) -> str:
    """Name the covariance that a model used, or return "" if none could be fitted."""
    used = (
        n for key, n in COVARIANCES.items() if outcomes.results.of(*subject._replace(versus=key))
    )
    return next(used, "")


def failures(outcomes: Outcomes, subject: Subject) -> dict[str, list[str]]:
    """List the covariances that could not be fitted, by the reason."""
    failed: dict[str, list[str]] = {}
    for key, name in COVARIANCES.items():
        if why := outcomes.why(*subject._replace(versus=key)):
            failed.setdefault(why, []).append(name)
    return failed


def timepoints_left_out(outcomes: Outcomes, subject: Subject) -> dict[str, list[str]]:
    """List the timepoints that a model leaves out, by the reason."""
    reasons: dict[str, list[str]] = {}
    for timepoint in outcomes.later:
        if why := outcomes.why(*subject._replace(timepoint=timepoint)):
            reasons.setdefault(why, []).append(timepoint)
    return reasons


def fallback(outcomes: Outcomes, subject: Subject) -> str:
    """Say which covariances could not be fitted and why, or return "" if the first could."""
    failed = failures(outcomes, subject)
    causes = (
        f"{listed(names)} could not be fitted: {lowered(why)}" for why, names in failed.items()
    )
    if not (text := "; ".join(cause.removesuffix(".") for cause in causes)):
        return ""
    used = covariance(outcomes, subject)
    return f"The covariance is {used}, because {text}." if used else f"The covariances {text}."


def left_out(outcomes: Outcomes, subject: Subject) -> Iterator[str]:
    """Name the timepoints and count the patients that a model leaves out."""
    for why, timepoints in timepoints_left_out(outcomes, subject).items():
        yield f"The model leaves out the scores {outcomes.when(*timepoints)}: {lowered(why)}"
    if lacking := outcomes.results.of(*subject).get("without_covariates"):
        yield f"The model leaves out {counted(lacking, 'patient')} with a covariate missing."


def averaged_over(outcomes: Outcomes, scale: Scale, pair: Pair) -> list[str]:
    """List the timepoints in a scale's average difference."""
    if has_random_intercept(outcomes.sample):
        sizes = {t: outcomes.difference(scale, pair, t).get("fewest", 0) for t in outcomes.later}
        return [timepoint for timepoint, fewest in sizes.items() if fewest >= FEW]
    return [
        t for t in outcomes.later if "in_average" in outcomes.results.of("model", t, scale.code)
    ]


def lowered(sentence: str) -> str:
    return sentence[:1].lower() + sentence[1:]
