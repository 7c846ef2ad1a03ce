"""The methods of reliability, validity and burden, for the analyses that were run."""

from collections.abc import Iterable, Iterator

from analytics.plan import PEAK
from analytics.psychometrics.baseline import domains
from analytics.report.findings import Findings
from candor_base.text.prose import listed


def parts(findings: Findings) -> dict[str, Iterable[str]]:
    ran = {row.analysis for row in findings.results.rows}
    return {
        "Completion and burden": _burden(findings, ran),
        "Multitrait scaling": _multitrait(findings),
        "Test–retest reliability": _retest(findings, ran),
        "Peak and AUC": _course(findings),
        "Construct validity": _construct(findings, ran),
        "Responsiveness": _responsiveness(findings, ran),
        "Hypotheses": _hypotheses(findings),
    }


def _labels(findings: Findings, names: Iterable[str]) -> str:
    return listed(f"“{findings.dataset.label(name)}”" for name in names)


def _burden(findings: Findings, ran: set[str]) -> Iterator[str]:
    if "completion" in ran:
        yield "The completion rate is the share of the forms due that have any answer."
    yield "Non-response is counted on forms with any answer."
    if findings.results.of("burden", term="minutes"):
        limit = findings.plan.cutoffs.minutes
        yield f"The time taken is excessive if its median is over {limit:g} minutes."


def _multitrait(findings: Findings) -> Iterator[str]:
    if len(findings.instrument.scales) > 1:
        yield "Scales were correlated with one another, over the patients with both scores."
    if len(domains(findings.instrument)) > 1:
        yield (
            "Each item was correlated with the score of every domain, and with the other items of "
            "its own. A domain is a scale of two items or more that holds no other such scale."
        )


def _retest(findings: Findings, ran: set[str]) -> Iterator[str]:
    if "retest" in ran:
        pairs = "; ".join(map(findings.between, findings.plan.retest))
        yield (
            f"Among patients who answered both times ({pairs}), we computed the intraclass "
            "correlation (two-way random effects, absolute agreement, single measurement) of each "
            "scale and item, and Cohen’s kappa of each item with linear and quadratic weights. The "
            "standard error of measurement (SEM) counts a shift between occasions as error. The "
            "smallest detectable change is 1.96 × √2 × SEM, and the limits of agreement are the "
            "mean difference ± 1.96 SD."
        )
    if "consecutive" in ran:
        yield "Scores at consecutive timepoints were correlated (Pearson and Spearman)."


def _course(findings: Findings) -> Iterator[str]:
    plan = findings.plan
    if not findings.course:
        return
    period = f"from day {plan.period[0]:g} to day {plan.period[1]:g}" if plan.period else ""
    yield (
        f"A patient’s peak is their worst score {period or 'at any timepoint'}. "
        "Their area under the curve (AUC) is by trapezoids over their scored days, divided by the "
        "days spanned; it needs two scores."
    )
    if plan.comparators:
        yield "A measure that varies over time was taken at its own peak or AUC."
    if changed := [name for name in plan.comparators if name in plan.as_change]:
        yield (
            f"{_labels(findings, changed)} was taken instead as its change from the first day to "
            "the day of the scale’s peak."
        )
    if any(findings.results.levels("groups", PEAK, name) for name in plan.groups):
        yield (
            "Where a patient’s group varies, a grade was taken at its worst, and any other "
            "category as it was at the scale’s peak."
        )


def _construct(findings: Findings, ran: set[str]) -> Iterator[str]:
    plan = findings.plan
    if "convergent" in ran:
        yield (
            f"Each scale was correlated with {_labels(findings, plan.comparators)}, over the "
            "patients with both, by Pearson’s r (with Fisher’s 95% interval) and Spearman’s ρ."
        )
    if ran & {"groups", "categories"}:
        yield (
            f"Scores were compared by {_labels(findings, (*plan.groups, *plan.anchor_questions))} "
            "with one-way ANOVA and with Welch’s and Kruskal–Wallis’s tests. Pairs of groups were "
            "compared by t tests on the pooled SD, with Bonferroni’s correction."
        )


def _responsiveness(findings: Findings, ran: set[str]) -> Iterator[str]:
    plan = findings.plan
    if "change" in ran:
        yield (
            f"Change ({'; '.join(map(findings.between, plan.change))}) was tested by the paired t "
            "test. The effect size divides the mean change by those patients’ first SD, and the "
            "standardised response mean by the SD of change."
        )
    if "responsiveness" in ran:
        yield (
            f"Patients were grouped by how far {_labels(findings, plan.anchors)} moved from their "
            "first assessment to its worst later value, and from there to their last assessment. "
            "The groups’ changes in score were compared by one-way ANOVA."
        )


def _hypotheses(findings: Findings) -> Iterator[str]:
    if count := len(list(findings.plan.hypotheses_on(findings.instrument))):
        stated = f"{count} hypotheses" if count > 1 else "one hypothesis"
        yield (
            f"The plan states {stated} of direction and size. A scale’s construct validity or "
            f"responsiveness is sufficient if {findings.plan.cutoffs.hypotheses_pct:g}% of those "
            "about it hold. One that could not be judged withholds the verdict if it could turn it."
        )
