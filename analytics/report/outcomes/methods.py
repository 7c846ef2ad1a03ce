"""The methods of an outcomes report, written from what was computed."""

from collections.abc import Iterator

from analytics.outcomes.differences import FEW
from analytics.report.document import Paragraph, Section
from analytics.report.front_matter import About
from analytics.report.outcomes.findings import Outcomes
from analytics.report.sections import methods
from candor_base.text.prose import counted, listed

LIBRARIES = {"scipy": "SciPy", "numpy": "NumPy", "pandas": "pandas"}


def section(outcomes: Outcomes, about: About) -> Section:
    is_modelled = any(row.analysis == "model" for row in outcomes.results.rows)
    parts = {
        **methods.opening(outcomes, about),
        "Scoring": methods.scoring(outcomes),
        "Groups": _groups(outcomes),
        "Completion": _completion(outcomes),
        "Scores over time": _observed(outcomes),
        "Differences between groups": _model(outcomes) if is_modelled else (),
        "Missing data": _assumption() if is_modelled else (),
        "Software": methods.software(
            {"statsmodels": "statsmodels"} | LIBRARIES if is_modelled else LIBRARIES
        ),
    }
    texts = {lead: " ".join(sentences) for lead, sentences in parts.items()}
    paragraphs = [Paragraph(text, lead) for lead, text in texts.items() if text]
    return Section("Methods", paragraphs, new_page=bool(outcomes.timepoints))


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
    if outcomes.fates:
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


def _model(outcomes: Outcomes) -> Iterator[str]:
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
