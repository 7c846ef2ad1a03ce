"""A scale's partial credit model, gathered from the results table for tables and charts."""

from dataclasses import dataclass

from analytics.psychometrics.structure import rasch
from analytics.report.findings import Findings


@dataclass(frozen=True)
class Calibrated:
    scale: str
    item: str
    found: dict[str, float]
    counts: list[float]  # of each category
    thresholds: dict[int, float]  # by the category that each leads into

    @property
    def used(self) -> list[int]:
        return [category for category, count in enumerate(self.counts) if count]

    @property
    def unused(self) -> list[int]:
        return [category for category, count in enumerate(self.counts) if not count]

    @property
    def is_disordered(self) -> bool:
        return bool(self.found.get("disordered"))


def calibrations(findings: Findings) -> dict[str, list[Calibrated]]:
    """List the items of each scale that has a model. An item left out of it has no thresholds."""
    return {
        code: [_calibrated(findings, code, item) for item in key]
        for code, key in rasch.scales(findings.instrument).items()
        if "loglik" in findings.at_baseline("rasch", code)
    }


def _calibrated(findings: Findings, scale: str, item: str) -> Calibrated:
    categories = [
        findings.results.of("rasch", findings.baseline, scale, item, str(category))
        for category in range(len(rasch.levels(findings.instrument.kind(item), 1)))
    ]
    return Calibrated(
        scale,
        item,
        findings.at_baseline("rasch", scale, item),
        [found["count"] for found in categories],
        {k: found["threshold"] for k, found in enumerate(categories) if "threshold" in found},
    )
