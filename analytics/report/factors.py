"""A rotated solution as tables and charts show it: each item under the factor it loads on most."""

from dataclasses import dataclass

from analytics.psychometrics.structure.efa import factor_names
from analytics.psychometrics.verdicts import is_over
from analytics.report.findings import Findings


@dataclass(frozen=True)
class Loaded:
    item: str
    loadings: dict[str, float]
    communality: float
    home: str  # the factor of its highest loading, or "" if that is not over the cut-off

    @property
    def highest(self) -> float:
        return max(map(abs, self.loadings.values()))


def pattern(findings: Findings, analysis: str) -> list[Loaded]:
    """List items by factor and then by loading, or nothing if the analysis has no solution."""
    names = factor_names(findings.at_baseline("efa").get("factors", 0))
    rows = []
    for item in findings.instrument.item:
        if "communality" in (found := findings.at_baseline(analysis, term=item)):
            loadings = {
                name: findings.results.of(analysis, findings.baseline, "", item, name)["loading"]
                for name in names
            }
            home = max(names, key=lambda name: abs(loadings[name]))
            loads = is_over(abs(loadings[home]), findings.plan.cutoffs.loading)
            rows.append(Loaded(item, loadings, found["communality"], home if loads else ""))
    return sorted(rows, key=lambda row: ([*names, ""].index(row.home), -row.highest))
