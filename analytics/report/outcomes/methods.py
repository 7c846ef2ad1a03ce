"""The methods of an outcomes report, written from what was computed."""

from collections.abc import Iterator

from analytics.dataset import DIED
from analytics.endpoint import RESPONDERS
from analytics.outcomes.comparison import FEW
from analytics.outcomes.differences import has_random_intercept
from analytics.outcomes.repeated_measures import FALLBACKS, MOST_TIMEPOINTS
from analytics.report.document import Paragraph, Section
from analytics.report.front_matter import About
from analytics.report.outcomes import models
from analytics.report.outcomes.findings import Outcomes
from analytics.report.sections import methods
from candor_base.text.prose import counted, listed

LIBRARIES = {"scipy": "SciPy", "numpy": "NumPy", "pandas": "pandas"}
IMPUTATION = (
    "Missing scores were replaced by their conditional means under the MMRM (Wolbers and others, "
    "2022), with the first group as the reference. A patient has dropped out after their last "
    "score, and a gap before that is missing at random. The filled scores went into an analysis of "
    "covariance. Its standard error is the jackknife’s, from refitting without each patient, and "
    "its interval and p are normal. A delta is added only to drop-outs outside the reference group."
)
OF_RESPONDERS = (
    "A change of exactly the stated size counts. A patient with no score who had died by the "
    "timepoint’s median day counts as not improved, or as worse. The difference has Newcombe’s "
    "score interval and Fisher’s exact p."
)
DETERIORATION = (
    "Days count from each patient’s baseline. Curves and medians are Kaplan and Meier’s, with "
    "log–log intervals. The hazard ratio is from Cox’s model, with Efron’s method for ties and "
    "Wald’s interval and p. The log-rank test is not adjusted."
)
COMPETING = (
    "Where death competes, the curve is Aalen and Johansen’s, and the hazard ratio is "
    "cause-specific."
)


def section(outcomes: Outcomes, about: About) -> Section:
    is_modelled = any(row.analysis == "model" for row in outcomes.results.rows)
    parts = {
        **methods.opening(outcomes, about),
        "Scoring": methods.scoring(outcomes),
        "Groups": _groups(outcomes),
        "Completion": _completion(outcomes),
        "Scores over time": _observed(outcomes),
        "Differences between groups": _comparisons(outcomes) if is_modelled else _welch(outcomes),
        "Missing data": _assumption() if is_modelled else (),
        **(dict(_endpoints(outcomes)) if outcomes.sample.groups else {}),
        "Software": methods.software(
            {"statsmodels": "statsmodels"} | LIBRARIES if is_modelled else LIBRARIES
        ),
    }
    texts = {lead: " ".join(sentences) for lead, sentences in parts.items()}
    paragraphs = [Paragraph(text, lead) for lead, text in texts.items() if text]
    return Section("Methods", paragraphs)


def _groups(outcomes: Outcomes) -> Iterator[str]:
    sample = outcomes.sample
    if not sample.groups:
        yield "All patients are pooled."
        return
    names = listed(map(outcomes.name, sample.groups))
    yield f"Patients are grouped by {outcomes.compared}: {names}."
    if not outcomes.plan.compares_arms:
        yield "Each patient is placed by their first value."
    if ungrouped := int(sample.terms.isna().sum()):
        yield f"The totals include {counted(ungrouped, 'patient')} in no group."
    yield "A difference shows an effect of treatment only if the groups were randomised."


def _completion(outcomes: Outcomes) -> Iterator[str]:
    yield (
        "Completion is given among the patients still expected, who have not died or withdrawn "
        "and whose form has fallen due, and among all enrolled of whom the timepoint is asked."
    )
    if outcomes.dataset.has_attendance:
        return
    yield (
        "The data hold no schedule, so every patient is taken to be asked at every timepoint, "
        "except one that their whole arm passes over. A form with any answer is completed."
    )
    if DIED in outcomes.fates:
        yield (
            "A patient counts as dead at each timepoint after their last answer whose median day "
            "is on or after their death. Withdrawals, and forms not yet due, count as missed."
        )
    else:
        yield "Deaths, withdrawals and forms not yet due cannot be told from missed forms."


def _observed(outcomes: Outcomes) -> Iterator[str]:
    scales = outcomes.instrument.scales
    if not outcomes.timepoints:
        return
    yield (
        "Each mean is of the patients scored at that timepoint, with a 95% interval from "
        f"Student’s t. The baseline is the score {outcomes.when(outcomes.baseline)}, and change "
        "is of the patients scored both times."
    )
    if any(scale.meaningful_change for scale in scales):
        yield (
            "A patient is improved or worse if their score moved by the scale’s meaningful change "
            "or more, and is otherwise stable."
        )
    yield "If the sickest stop answering, these figures look better than the patients’ real course."


def _welch(outcomes: Outcomes) -> Iterator[str]:
    if outcomes.sample.groups and len(outcomes.timepoints) == 1:
        yield "A single timepoint is no baseline, so the groups are compared by Welch’s t."


def _comparisons(outcomes: Outcomes) -> Iterator[str]:
    has_means = any(endpoint.measure == "mean" for endpoint, _ in outcomes.endpoints)
    if not has_random_intercept(outcomes.sample):
        yield from _mmrm(outcomes, "Each scale’s")
        yield f"The average weights alike the timepoints with {FEW} or more in every group."
        return
    if outcomes.plan.model == "mmrm":
        yield f"With over {MOST_TIMEPOINTS} timepoints after baseline, a simpler model is used."
    yield from _random_intercept()
    if has_means:
        yield from _mmrm(outcomes, "For an endpoint, the")


def _mmrm(outcomes: Outcomes, whose: str) -> Iterator[str]:
    chain = [outcomes.plan.covariance]
    while chain[-1] in FALLBACKS:
        chain.append(FALLBACKS[chain[-1]])
    first, *fallbacks = (models.COVARIANCES[name] for name in chain)
    covariates = listed(map(outcomes.dataset.label, outcomes.plan.covariates))
    yield (
        f"{whose} scores after baseline were fitted by a mixed model for repeated measures (MMRM), "
        "by restricted maximum likelihood, in the patients with a baseline score. At each "
        "timepoint it has a mean for each group and a slope on the baseline score."
    )
    if covariates:
        yield f"It also adjusts for {covariates}."
    then = f"; where that cannot be fitted, {', then '.join(fallbacks)}" * bool(fallbacks)
    yield (
        f"The covariance is {first}{then}. Standard errors and degrees of freedom are Kenward and "
        "Roger’s, in the linear form. With one later timepoint it is an analysis of covariance. A "
        "difference needs two patients in each group."
    )


def _random_intercept() -> Iterator[str]:
    yield (
        "Each scale’s scores after baseline were fitted by a linear mixed model, by restricted "
        "maximum likelihood. It has a mean for each group at each timepoint, a slope on the "
        "baseline score, and a random intercept for each patient, so it takes the variance to be "
        "constant and a patient’s scores to be equally correlated. With one later score for each "
        "patient it is an analysis of covariance. It uses every patient with a baseline and a "
        "later score. Intervals and p use Student’s t, on the number of patients less the groups "
        "and the slope. A difference needs two patients in each group. The average difference "
        f"weights alike the timepoints with {FEW} or more in each. Nothing is adjusted for the "
        "number of scales, timepoints or groups."
    )


def _assumption() -> Iterator[str]:
    yield (
        "The model assumes that scores are missing at random: that whether a patient answers may "
        "depend on their group and on the scores that they did give, but not further on how they "
        "are at the time. The data cannot test this. If patients stop because of a decline that "
        "no earlier score showed, the estimates are too favourable, and more so in the group that "
        "loses more. The model treats a death as any other gap, so it estimates the course that "
        "patients would have had if all had lived and answered."
    )


def _endpoints(outcomes: Outcomes) -> Iterator[tuple[str, list[str]]]:
    stated = [endpoint for endpoint, _ in outcomes.endpoints]
    if any(endpoint.is_imputed for endpoint in stated):
        yield "Imputation", [IMPUTATION]
    if any(endpoint.measure in RESPONDERS for endpoint in stated):
        yield "Responders", [OF_RESPONDERS]
    if any(endpoint.measure == "deterioration" for endpoint in stated):
        is_competing = any(endpoint.death == "competing" for endpoint in stated)
        yield "Time to deterioration", [DETERIORATION, *[COMPETING] * is_competing]
