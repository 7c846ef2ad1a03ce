"""Rasch analysis: each scale's model, and each item's place, fit and categories."""

from collections.abc import Iterator

from analytics.psychometrics.structure import rasch, verdicts
from analytics.psychometrics.verdicts import FEWEST_PATIENTS, FIRM_PATIENTS
from analytics.report import caveats
from analytics.report.charts import categories, targeting
from analytics.report.document import Block, Cell, Column, Paragraph, RowGroup, Section, Table, Tone
from analytics.report.findings import Findings
from analytics.report.flags import flagged
from analytics.report.rasch_results import Calibrated, calibrations
from analytics.report.wording import NONE, number, number_near, span
from candor_base.text.prose import listed

MOST_THRESHOLDS = 6
DISORDERED = "‡"


def section(findings: Findings) -> Section:
    return Section("Rasch analysis", list(_blocks(findings)))


def _blocks(findings: Findings) -> Iterator[Block]:
    models = calibrations(findings)
    if sentences := [*_account(findings, models), *_unfitted(findings)]:
        yield Paragraph(" ".join(sentences))
    if models:
        yield _scales(findings, models)
        yield _items(findings, models)
        yield from targeting.figures(findings, models)
        yield from categories.figures(findings, models)


def _account(findings: Findings, models: dict[str, list[Calibrated]]) -> Iterator[str]:
    if not (items := [item for model in models.values() for item in model]):
        return
    disordered = dict.fromkeys(item.item for item in items if item.is_disordered)
    if disordered:
        yield (
            f"Thresholds were disordered in {listed(disordered, most=12)}: some category is "
            "never the likeliest answer, wherever a patient stands."
        )
    else:
        yield "Every item’s thresholds were in order."
    if unused := dict.fromkeys(item.item for item in items if item.unused):
        yield f"Among the patients measured, a category went unused in {listed(unused, most=12)}."
    else:
        yield "Every category was used."
    if flat := dict.fromkeys(item.item for item in items if not item.thresholds):
        yield f"They all gave one answer to {listed(flat, most=12)}, which the model leaves out."


def _unfitted(findings: Findings) -> Iterator[str]:
    reasons: dict[str, list[str]] = {}
    for code in rasch.scales(findings.instrument):
        if why := caveats.note(findings, "rasch", "loglik", code):
            reasons.setdefault(why, []).append(findings.scale_label(code))
    for why, scales in reasons.items():
        yield f"No model could be fitted to {listed(scales, most=8)}. {why}"


def _criterion(findings: Findings) -> str:
    cutoffs = findings.plan.cutoffs
    return f"{cutoffs.mean_square_low:g} to {cutoffs.mean_square_high:g}"


def _verdict(findings: Findings, code: str) -> Cell:
    verdict = verdicts.rasch_fit(findings.results, findings.baseline, code, findings.plan.cutoffs)
    if verdict is None or verdict.rating == "withheld":
        return Cell("No verdict", tone="muted")
    tone: Tone = "good" if verdict.rating == "sufficient" else "poor"
    return Cell(verdict.rating.capitalize(), "provisional" * verdict.is_provisional, tone)


def _scales(findings: Findings, models: dict[str, list[Calibrated]]) -> Table:
    rows = []
    for code in models:
        found = findings.at_baseline("rasch", code)
        texts = (
            findings.scale_label(code),
            *(number(found[count]) for count in ("n", "measured")),
            f"{number(found['mean_measure'], 2)} ({number(found['sd_measure'], 2)})",
            number(found.get("separation_reliability"), 2),
            number(found["loglik"], 1),
            span(found["mean_square_min"], found["mean_square_max"], 2),
        )
        rows.append([*map(Cell, texts), _verdict(findings, code)])
    headings = ("n", "Measured", "Mean (SD)", "Reliability", "Log-lik.", "Mean squares")
    return Table(
        f"The partial credit model of each scale {findings.when(findings.baseline)}",
        [Column("Scale", "prose"), *map(Column, headings), Column("Fit", "words")],
        [RowGroup("", rows)],
        "n: patients who answered every item. Measured: those without an extreme score. Mean "
        "(SD): of their measures in logits, where the items average 0. Reliability: of person "
        "separation. Log-lik.: conditional log-likelihood. Fit is sufficient if every infit and "
        f"outfit mean square is {_criterion(findings)} (COSMIN 2018). It needs {FEWEST_PATIENTS} "
        f"patients measured, and is provisional under {FIRM_PATIENTS}.",
    )


def _items(findings: Findings, models: dict[str, list[Calibrated]]) -> Table:
    items = [item for model in models.values() for item in model]
    steps = max(len(item.counts) for item in items) - 1
    thresholds = [Column(f"τ{step + 1}") for step in range(steps)]
    groups = [
        RowGroup(findings.scale_label(code), [_item(findings, item, steps) for item in model])
        for code, model in models.items()
    ]
    return Table(
        "Location, fit and thresholds of each item",
        [
            Column("Item", "prose"),
            *map(Column, ("Location", "Infit", "Outfit")),
            *(thresholds if steps <= MOST_THRESHOLDS else [Column("Thresholds τ", "prose")]),
        ],
        groups,
        "In logits. Categories are counted from 0, after any reversal. τk: where category k "
        "becomes likelier than the used category beneath it. Location: the mean of the "
        f"thresholds. * Outside {_criterion(findings)}, among {FEWEST_PATIENTS} patients or more."
        + f" {DISORDERED} Disordered thresholds."
        * any(item.is_disordered for item in items),
    )


def _item(findings: Findings, item: Calibrated, steps: int) -> list[Cell]:
    label = findings.item_label(item.item) + f" {DISORDERED}" * item.is_disordered
    unused = f"Unused: {listed(map(str, item.unused))}" * bool(item.unused)
    thresholds = [number(item.thresholds.get(step), 2) for step in range(1, len(item.counts))]
    padded = thresholds + [""] * (steps - len(thresholds))
    return [
        Cell(label, unused),
        Cell(number(item.found.get("location"), 2)),
        *(_mean_square(findings, item, name) for name in ("infit", "outfit")),
        *map(Cell, padded if steps <= MOST_THRESHOLDS else [", ".join(thresholds)]),
    ]


def _mean_square(findings: Findings, item: Calibrated, name: str) -> Cell:
    if (value := item.found.get(name)) is None:
        return Cell(NONE)
    cutoffs, n = findings.plan.cutoffs, findings.at_baseline("rasch", item.scale)["measured"]
    nearest = cutoffs.mean_square_low if value < 1 else cutoffs.mean_square_high
    return flagged(number_near(value, nearest, 2), not verdicts.fits(value, cutoffs), n)
