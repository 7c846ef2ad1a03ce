"""The appendix: a page for each scale, with its course in each group and their differences."""

from collections.abc import Iterator

from analytics.outcomes.comparison import AVERAGE, FEW, Pair
from analytics.outcomes.observed import SHIFTS
from analytics.outcomes.sample import EVERYONE, Group
from analytics.psychometrics.summary import SAME
from analytics.report.document import Block, Cell, Column, Paragraph, RowGroup, Section, Table
from analytics.report.flags import PROVISIONAL
from analytics.report.outcomes import judgement, models
from analytics.report.outcomes.charts import outcome
from analytics.report.outcomes.findings import Outcomes, share, signed
from analytics.report.wording import NONE, interval_of, mean_sd, number, p_value, span
from analytics.results import Subject
from questionnaires.parts import Scale

MOST_UNASKED = 5
"""A questionnaire with no more scales than this has all of them in the appendix by default."""


def chosen(outcomes: Outcomes) -> list[Scale]:
    """List the scales that the plan chooses for the appendix, or else the default ones."""
    instrument, wanted = outcomes.instrument, outcomes.plan.appendix
    is_short = not outcomes.sample.groups or len(instrument.scales) <= MOST_UNASKED
    if wanted == "all" or (wanted is None and is_short):
        return list(instrument.scales)
    names = [endpoint.scale for endpoint in outcomes.plan.endpoints] if wanted is None else wanted
    codes = {name.removeprefix(f"{instrument.code}.") for name in names}
    return [scale for scale in instrument.scales if scale.code in codes]


def section(outcomes: Outcomes, scale: Scale) -> Section:
    heading = f"Appendix: {scale.label}"
    if not _scored(outcomes, scale, EVERYONE):
        return Section(heading, [Paragraph("Nobody has a score on this scale.")])
    blocks: list[Block] = [
        Paragraph(" ".join(_reading(outcomes, scale))),
        outcome.figure(outcomes, scale),
        _course(outcomes, scale),
        *_differences(outcomes, scale),
        *_bands(outcomes, scale),
    ]
    return Section(heading, blocks, new_page=True)


def _reading(outcomes: Outcomes, scale: Scale) -> Iterator[str]:
    low, high = (f"{end:g}".replace("-", "−") for end in outcomes.instrument.bounds(scale))
    yield f"Scores run from {low} to {high}; higher is {scale.higher_is}."
    if scale.meaningful_change:
        yield f"A change of {scale.meaningful_change:g} is meaningful."
    else:
        yield "No meaningful change is defined, so patients are not counted as improved or worse."
    if scale.threshold:
        yield f"A score {scale.threshold} matters clinically."


def _scored(outcomes: Outcomes, scale: Scale, group: Group) -> dict[str, dict[str, float]]:
    found = {t: outcomes.of("means", t, scale, group) for t in outcomes.timepoints}
    return {timepoint: scores for timepoint, scores in found.items() if scores["n"]}


def _by_group(outcomes: Outcomes, rows: dict[Group, list[list[Cell]]]) -> list[RowGroup]:
    return [RowGroup(outcomes.heading(group), some) for group, some in rows.items() if some]


def _course(outcomes: Outcomes, scale: Scale) -> Table:
    headings = ["n", "Mean (SD)", "95% CI"]
    headings += [str(scale.threshold).capitalize()] * bool(scale.threshold)
    note = f"An interval needs {FEW} patients who differ, and may pass the ends of the scale."
    if is_followed := bool(outcomes.later):
        headings += ["Pairs", "Change", "95% CI"]
        headings += [shift.capitalize() for shift in SHIFTS] * bool(scale.meaningful_change)
        note += " Pairs: patients also scored at baseline, whose mean change is shown."
    rows = {
        group: [_visit(outcomes, scale, group, t) for t in _scored(outcomes, scale, group)]
        for group in outcomes.groups
    }
    return Table(
        f"{scale.label}: scores" + ", and change from baseline" * is_followed,
        [Column("Timepoint", "words"), *map(Column, headings)],
        _by_group(outcomes, rows),
        note,
    )


def _visit(outcomes: Outcomes, scale: Scale, group: Group, timepoint: str) -> list[Cell]:
    decimals = outcomes.decimals(scale)
    scores, change, past = (
        outcomes.of(analysis, timepoint, scale, group)
        for analysis in ("means", "from_baseline", "threshold")
    )

    def interval(found: dict[str, float]) -> str:
        is_given = found["n"] >= FEW and found["sd"] > SAME
        return interval_of(found, "mean", decimals) if is_given else NONE

    texts = [outcomes.title(timepoint), number(scores["n"]), mean_sd(scores, decimals)]
    texts += [interval(scores)] + [share(past.get("count"), scores["n"])] * bool(scale.threshold)
    shifts = SHIFTS if scale.meaningful_change else ()
    if change:
        texts += [number(change["n"]), signed(change.get("mean"), decimals), interval(change)]
        texts += [share(change.get(shift), change["n"]) for shift in shifts]
    elif outcomes.later:
        texts += [""] * (3 + len(shifts))
    return list(map(Cell, texts))


def _differences(outcomes: Outcomes, scale: Scale) -> Iterator[Block]:
    if not (model := outcomes.results.of("model", scale=scale.code)):
        return
    if "residual_sd" not in model:
        yield Paragraph(outcomes.why("model", "", scale.code), "No comparison")
        return
    pairs, later = outcomes.sample.pairs, outcomes.later
    is_alone = len(pairs) == 1
    groups = [
        RowGroup(outcomes.minus(pair) * (not is_alone), rows)
        for pair in pairs
        if (rows := list(_contrasts(outcomes, scale, pair)))
    ]
    gaps = [sentence for pair in pairs for sentence in _gaps(outcomes, scale, pair, later)]
    if not groups:
        yield Paragraph(" ".join(gaps), "No comparison")
        return
    sides = map(outcomes.name, pairs[0]) if is_alone else ("First group", "Second group")
    headings = (
        *(each for side in sides for each in (f"{side}: n", "Mean")),
        "Difference",
        "95% CI",
        "p",
    )
    few = f"{PROVISIONAL} Under {FEW} patients in a group: not judged, and not in the average."
    has_few = any(row[0].text.endswith(PROVISIONAL) for group in groups for row in group.rows)
    subject = Subject("model", scale=scale.code)
    notes = [
        f"From a mixed model of {number(model['n'])} patients, which assumes that scores are "
        "missing at random. Each mean is adjusted.",
        models.fallback(outcomes, subject),
        *[few] * has_few,
        *gaps,
        judgement.deaths(outcomes),
    ]
    yield Table(
        f"{scale.label}: difference adjusted for {models.exploratory_adjustment(outcomes)} "
        "(exploratory)" + f", {outcomes.minus(pairs[0])}" * is_alone,
        [Column("Timepoint", "words"), *map(Column, headings), Column("Reading", "words")],
        groups,
        " ".join(filter(None, notes)),
    )


def _contrasts(outcomes: Outcomes, scale: Scale, pair: Pair) -> Iterator[list[Cell]]:
    decimals = outcomes.decimals(scale)
    for timepoint in (*outcomes.later, AVERAGE):
        found = outcomes.difference(scale, pair, timepoint)
        if not found or found.get("timepoints") == 1:
            continue
        is_few = found.get("fewest", FEW) < FEW
        means = [outcomes.of("adjusted", timepoint, scale, group) for group in pair]
        texts = (
            outcomes.title(timepoint) + PROVISIONAL * is_few if timepoint else "Average",
            *(text for mean in means for text in _adjusted(mean, decimals)),
            signed(found["estimate"], decimals),
            span(found["low"], found["high"], decimals),
            p_value(found["p"]),
        )
        yield [
            *map(Cell, texts),
            judgement.cell(outcomes, scale, pair, {} if is_few else found, timepoint),
        ]


def _adjusted(mean: dict[str, float], decimals: int) -> tuple[str, str]:
    return (number(mean["n"]), number(mean.get("estimate"), decimals)) if mean else ("", "")


def _gaps(outcomes: Outcomes, scale: Scale, pair: Pair, later: list[str]) -> Iterator[str]:
    reasons: dict[str, list[str]] = {}
    for timepoint in later:
        if why := outcomes.why("difference", timepoint, scale.code, pair[0].term, pair[1].term):
            reasons.setdefault(why, []).append(timepoint)
    whose = f" for {outcomes.minus(pair)}" * (len(outcomes.sample.pairs) > 1)
    for why, timepoints in reasons.items():
        yield f"There is no estimate{whose} {outcomes.when(*timepoints)}: {models.lowered(why)}"


def _bands(outcomes: Outcomes, scale: Scale) -> Iterator[Table]:
    if not (labels := list(dict.fromkeys(band.label for band in scale.bands))):
        return

    def row(group: Group, timepoint: str, n: float) -> list[Cell]:
        found = (outcomes.results.of("bands", timepoint, scale.code, group.term, b) for b in labels)
        counts = (share(band["count"], n) for band in found)
        return list(map(Cell, (outcomes.title(timepoint), number(n), *counts)))

    rows = {
        group: [row(group, t, found["n"]) for t, found in _scored(outcomes, scale, group).items()]
        for group in outcomes.groups
    }
    limits = (
        f"{band.label}: {'the rest' if band.under is None else f'under {band.under:g}'}."
        for band in scale.bands
    )
    yield Table(
        f"{scale.label}: patients in each band",
        [Column("Timepoint", "words"), Column("n"), *map(Column, labels)],
        _by_group(outcomes, rows),
        " ".join(limits),
    )
