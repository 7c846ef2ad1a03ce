"""Sentences about a fitted model: its patients, tests and warnings."""

from collections.abc import Iterator

from analytics.psychometrics.structure.verdicts import patients_needed
from analytics.report.document import Notice
from analytics.report.findings import Findings
from analytics.report.wording import number
from candor_base.text.prose import counted


def note(findings: Findings, analysis: str, statistic: str, scale: str = "", term: str = "") -> str:
    """Return a statistic's note: why it has no value, or a warning. Return "" if it has none."""
    wanted = (analysis, findings.baseline, scale, term, "", statistic)
    return next((row.note for row in findings.results.rows if row.note and row[:6] == wanted), "")


def patients(findings: Findings, n: float) -> str:
    """Describe a model's sample, such as `541 patients with complete answers at baseline`."""
    chosen = f" for whom {findings.plan.where}" * bool(findings.plan.where)
    when = findings.when(findings.baseline)
    return f"{counted(n, 'patient')} with complete answers {when}{chosen}"


def of_solution(findings: Findings, analysis: str) -> Iterator[Notice]:
    found = findings.at_baseline(analysis)
    if flaw := note(findings, analysis, "admissible"):
        yield Notice("No verdict", f"{flaw} Its figures are shown only to help find the cause.")
    if found["n"] < (needed := patients_needed(found["items"])):
        yield Notice(
            "Too few patients",
            f"The structure of {counted(found['items'], 'item')} can be judged on "
            f"{number(needed)} patients or more. With {number(found['n'])}, these figures only "
            "describe the sample.",
        )


def chi_square(found: dict[str, float], prefix: str = "") -> str:
    """Describe a chi-square test in words, with non-breaking spaces."""
    chi2, df, p = (found[prefix + name] for name in ("chi2", "df", "p"))
    size = "<\u00a00.001" if p < 0.001 else f"=\u00a0{number(p, 3)}"
    return f"χ²\u00a0=\u00a0{number(chi2, 1)} on {counted(df, 'degree')} of freedom (p\u00a0{size})"
