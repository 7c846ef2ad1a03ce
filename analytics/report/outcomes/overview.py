"""Every scale side by side, as exploration: between the groups, or among all patients."""

from collections import Counter
from collections.abc import Iterable, Iterator
from string import ascii_lowercase

from analytics.outcomes.comparison import FEW, Pair
from analytics.outcomes.sample import EVERYONE
from analytics.report.document import Block, Cell, Column, RowGroup, Section, Table
from analytics.report.outcomes import judgement, models
from analytics.report.outcomes.charts import forest
from analytics.report.outcomes.findings import Outcomes, gain, share, signed
from analytics.report.wording import NONE, mean_sd, number, p_value, span
from analytics.results import Subject
from candor_base.text.prose import counted, listed
from questionnaires.parts import Scale

EXPLORATORY = "Exploratory results"
MOST_NAMED = 5
UNPLANNED = (
    "These comparisons were not stated beforehand, and nothing is adjusted for their number: by "
    "chance alone, 1 interval in 20 excludes 0."
)


def section(outcomes: Outcomes) -> Section:
    """Write the section on all scales. With nothing to compare, the first page has their table."""
    if not (pairs := averaged(outcomes)):
        return Section(EXPLORATORY, [])
    blocks: list[Block] = [_differences(outcomes, pairs)]
    if len(outcomes.instrument.scales) > 1:
        blocks += (
            forest.figure(outcomes, pair) for pair in pairs if pair in outcomes.with_reference
        )
    return Section(EXPLORATORY, [*blocks, *_models(outcomes)])


def quoted(labels: Iterable[str], most: int = MOST_NAMED) -> str:
    """List scales in quotation marks, as a scale's name may itself contain `and`."""
    return listed((f"“{label}”" for label in labels), most=most)


def averaged(outcomes: Outcomes) -> list[Pair]:
    scales = outcomes.instrument.scales
    return [p for p in outcomes.sample.pairs if any(outcomes.difference(s, p) for s in scales)]


def firm_changes(outcomes: Outcomes, scale: Scale) -> dict[str, dict[str, float]]:
    """Return all patients' change at each timepoint that has more than a few patients."""
    found = {t: outcomes.of("from_baseline", t, scale, EVERYONE) for t in outcomes.later}
    return {timepoint: change for timepoint, change in found.items() if change["n"] >= FEW}


def changes(outcomes: Outcomes) -> Table:
    scales = outcomes.instrument.scales
    columns = [Column("Scale", "prose"), Column("Higher is", "words"), Column("Baseline mean (SD)")]
    rows = [_start(outcomes, scale) for scale in scales]
    note = ""
    if any(firm_changes(outcomes, scale) for scale in scales):
        columns += [Column("Worst change"), Column("Latest change")]
        has_shifts = any(scale.meaningful_change for scale in scales)
        columns += [Column("Improved, n (%)"), Column("Worse, n (%)")] * has_shifts
        rows = [
            (row + _moves(outcomes, scale))[: len(columns)]
            for row, scale in zip(rows, scales, strict=True)
        ]
        note += (
            f"Change: the mean from baseline, among timepoints with {FEW} patients or more."
            + " Improved and worse: by the meaningful change, at the latest of them." * has_shifts
        )
    return Table("Each scale among all patients", columns, [RowGroup("", rows)], note)


def _start(outcomes: Outcomes, scale: Scale) -> list[Cell]:
    found = outcomes.of("means", outcomes.baseline, scale, EVERYONE)
    baseline = Cell(mean_sd(found, outcomes.decimals(scale)), f"n\u00a0=\u00a0{number(found['n'])}")
    return [Cell(scale.label), Cell(scale.higher_is), baseline]


def _moves(outcomes: Outcomes, scale: Scale) -> list[Cell]:
    if not (firm := firm_changes(outcomes, scale)):
        return [Cell(NONE)] * 4
    worst, latest = min(firm, key=lambda t: gain(scale, firm[t]["mean"])), list(firm)[-1]
    cells = [
        Cell(
            signed(firm[t]["mean"], outcomes.decimals(scale)),
            f"{outcomes.named(t)}; n\u00a0=\u00a0{number(firm[t]['n'])}",
        )
        for t in (worst, latest)
    ]
    last = firm[latest]
    return cells + [Cell(share(last.get(shift), last["n"])) for shift in ("improved", "worse")]


def _differences(outcomes: Outcomes, pairs: list[Pair]) -> Table:
    headings = (
        "In the model" if outcomes.later else "Patients",
        "Difference",
        "95% CI",
        "p",
        "Meaningful change",
    )
    columns = [Column("Scale", "prose"), Column("Higher is", "words"), *map(Column, headings)]
    scales, is_alone = outcomes.instrument.scales, len(outcomes.sample.pairs) == 1
    caption = f"Difference {outcomes.when(outcomes.baseline)}, by Welch’s t"
    if outcomes.later:
        adjustment = models.exploratory_adjustment(outcomes)
        caption = f"Average difference over follow-up, adjusted for {adjustment}"
    return Table(
        f"{caption} (exploratory)" + f": {outcomes.minus(pairs[0])}" * is_alone,
        [*columns, Column("Reading", "words")],
        [
            RowGroup(outcomes.minus(p) * (not is_alone), [_row(outcomes, s, p) for s in scales])
            for p in pairs
        ],
        " ".join(
            [
                UNPLANNED,
                *_averaged_when(outcomes, pairs),
                judgement.key(scales),
                judgement.deaths(outcomes),
            ]
        ),
    )


def _row(outcomes: Outcomes, scale: Scale, pair: Pair) -> list[Cell]:
    found, decimals = outcomes.difference(scale, pair), outcomes.decimals(scale)
    at_baseline = sum(outcomes.of("means", outcomes.baseline, scale, group)["n"] for group in pair)
    texts = (
        scale.label,
        scale.higher_is,
        number(outcomes.results.of("model", scale=scale.code).get("n", at_baseline)),
        signed(found.get("estimate"), decimals),
        span(found.get("low"), found.get("high"), decimals),
        p_value(found.get("p")),
        f"{scale.meaningful_change:g}" if scale.meaningful_change else NONE,
    )
    return [*map(Cell, texts), judgement.cell(outcomes, scale, pair, found)]


def _averaged_when(outcomes: Outcomes, pairs: list[Pair]) -> Iterator[str]:
    """Name the timepoints of most averages, and then those of each that has others."""
    over = {
        (scale.label, pair): tuple(timepoints)
        for scale in outcomes.instrument.scales
        for pair in pairs
        if (timepoints := models.averaged_over(outcomes, scale, pair))
    }
    for place, (shared, _) in enumerate(Counter(over.values()).most_common()):
        when = outcomes.when(*shared)
        labels = dict.fromkeys(label for (label, _), own in over.items() if own == shared)
        if place:
            yield f"For {quoted(labels, len(labels))} it is of those {when}."
        else:
            yield f"The average is of the differences {when}: those with {FEW} patients a group."


def _models(outcomes: Outcomes) -> Iterator[Table]:
    """Tabulate the models that fell back to another covariance, or left something out."""
    labels: dict[tuple[str, ...], list[str]] = {}
    marks: dict[str, str] = {}

    def marked(text: str, why: str) -> str:
        return f"{text} [{marks.setdefault(why, ascii_lowercase[len(marks)])}]"

    for scale in outcomes.instrument.scales:
        subject = Subject("model", scale=scale.code)
        failed = [
            marked(listed(names), why) for why, names in models.failures(outcomes, subject).items()
        ]
        dropped = [
            marked(", ".join(map(outcomes.title, timepoints)), why)
            for why, timepoints in models.timepoints_left_out(outcomes, subject).items()
        ]
        if lacking := outcomes.results.of(*subject).get("without_covariates"):
            dropped.append(marked(counted(lacking, "patient"), "A covariate is missing."))
        why = "" if "residual_sd" in outcomes.results.of(*subject) else outcomes.why(*subject)
        used = marked("none", why) if why else models.covariance(outcomes, subject)
        if failed or dropped or why:
            key = used, "; ".join(failed) or NONE, "; ".join(dropped) or NONE
            labels.setdefault(key, []).append(scale.label)
    headings = ("Covariance used", "Could not be fitted", "Left out")
    rows = [list(map(Cell, ("; ".join(some), *key))) for key, some in labels.items()]
    if rows:
        yield Table(
            "Models that differ from the plan’s",
            [Column("Scales", "prose"), *(Column(heading, "words") for heading in headings)],
            [RowGroup("", rows)],
            " ".join(f"[{mark}] {why}" for why, mark in marks.items()),
        )
