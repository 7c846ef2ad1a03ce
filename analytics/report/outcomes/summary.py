"""The first page: who answered, how their scores moved, and whether the groups differ."""

from collections.abc import Iterable, Iterator

from analytics.outcomes.differences import FEW
from analytics.outcomes.sample import MOST_GROUPS
from analytics.psychometrics.verdicts import FEWEST_PATIENTS
from analytics.report.document import Block, Cell, Column, Paragraph, RowGroup, Section, Table
from analytics.report.front_matter import NO_ANSWERS
from analytics.report.outcomes.charts import forest
from analytics.report.outcomes.findings import Outcomes, Pair, favoured, gain, signed
from analytics.report.outcomes.overview import MOST_NAMED, averaged, changes, firm_changes
from analytics.report.wording import NONE, number, p_value, span
from candor_base.text.prose import counted, listed
from questionnaires.parts import Scale


def section(outcomes: Outcomes) -> Section:
    if not outcomes.dataset.responses:
        return Section("Summary", [NO_ANSWERS])
    if not outcomes.timepoints:
        return Section("Summary", [Paragraph("Nobody has a score on any scale.")])
    parts = {
        "Patients": _patients(outcomes),
        "Over time": _over_time(outcomes),
        "Between groups": _between(outcomes),
    }
    texts = {lead: " ".join(sentences) for lead, sentences in parts.items()}
    blocks: list[Block] = [Paragraph(text, lead) for lead, text in texts.items() if text]
    if pairs := averaged(outcomes):
        blocks.append(_differences(outcomes, pairs))
        blocks += [forest.figure(outcomes, pairs[0])] if len(outcomes.sample.pairs) == 1 else []
    else:
        blocks.append(changes(outcomes))
    return Section("Summary", blocks)


def _patients(outcomes: Outcomes) -> Iterator[str]:
    flow = outcomes.results.of("flow")
    is_obvious = outcomes.title(outcomes.baseline).casefold() == "baseline"
    which = f" ({outcomes.named(outcomes.baseline)})" * (not is_obvious)
    yield (
        f"Of {counted(flow['enrolled'], 'patient')}, {number(flow['baseline'])} had a score at "
        f"baseline{which}, and {number(flow['followed'])} of those had a later one."
    )
    visits = {t: outcomes.results.of("attendance", t) for t in outcomes.schedule}
    done, due = (sum(v.get(k, 0) for v in visits.values()) for k in ("completed", "expected"))
    if not outcomes.dataset.has_attendance:
        unknown = "withdrew" if outcomes.fates else "withdrew or died"
        yield f"The data do not say who {unknown}, so completion may look lower than it was."
    elif due:
        yield f"They completed {number(100 * done / due)}% of {counted(due, 'expected form')}."
    if gone := [f"{number(flow[fate])} {fate}" for fate in ("withdrew", "died") if flow.get(fate)]:
        yield f"During follow-up, {listed(gone)}."
    for timepoint in outcomes.timepoints[1:]:
        found = visits[timepoint]
        if found and 2 * found["completed"] < found["enrolled"] - found["not_due"]:
            yield (
                f"Fewer than half answered {outcomes.when(timepoint)}, so means there and at "
                "other thin timepoints may not speak for the rest."
            )
            break
    if flow["followed"] < FEWEST_PATIENTS:
        yield "With so few followed, these figures describe them and settle nothing."


def _over_time(outcomes: Outcomes) -> Iterator[str]:
    judged = [
        s for s in outcomes.instrument.scales if s.meaningful_change and firm_changes(outcomes, s)
    ]
    moved: dict[str, dict[str, None]] = {"worsened": {}, "improved": {}}
    for scale in judged:
        for change in firm_changes(outcomes, scale).values():
            is_clear = not change["mean_low"] <= 0 <= change["mean_high"]
            if is_clear and round(abs(change["mean"]), 9) >= (scale.meaningful_change or 0):
                moved["improved" if gain(scale, change["mean"]) > 0 else "worsened"][
                    scale.label
                ] = None
    clauses = [f"{way} on {_scales(labels)}" for way, labels in moved.items() if labels]
    if clauses:
        yield (
            "Among all who answered, the mean moved from baseline by a meaningful amount at some "
            f"timepoint, with an interval that excludes 0. It {'. It '.join(clauses)}."
        )
    elif judged:
        yield "Among all who answered, no mean clearly moved from baseline by a meaningful amount."


def _scales(labels: Iterable[str]) -> str:
    """List scales in quotation marks, as a scale's name may itself contain `and`."""
    return listed((f"“{label}”" for label in labels), most=MOST_NAMED)


def _between(outcomes: Outcomes) -> Iterator[str]:
    sample, pairs = outcomes.sample, averaged(outcomes)
    if (levels := sample.levels.nunique()) > MOST_GROUPS:
        yield (
            f"Results are pooled, as {outcomes.compared} has {number(levels)} values and "
            f"{MOST_GROUPS} groups is the most that can be compared."
        )
    if sample.groups and not pairs:
        yield (
            "No average difference could be estimated. It needs a fitted model, and a timepoint "
            f"after baseline with {FEW} patients in each group."
        )
    for pair in pairs:
        found = [(s, outcomes.difference(s, pair)) for s in outcomes.instrument.scales]
        wins = {g: [s.label for s, f in found if favoured(s, pair, f) == g] for g in pair}
        for group, other in (pair, pair[::-1]):
            if wins[group]:
                yield (
                    f"{outcomes.name(group)} did better than {outcomes.name(other)} on "
                    f"{_scales(wins[group])}, averaged over follow-up."
                )
        if not any(wins.values()):
            both = listed(map(outcomes.name, pair[::-1]))
            yield f"On average, no scale differed clearly between {both}."
            yield from _passing(outcomes, pair)
    if pairs:
        yield (
            "Differences are adjusted for baseline, but not for their number, and assume that "
            "scores are missing at random."
        )


def _passing(outcomes: Outcomes, pair: Pair) -> Iterator[str]:
    """Describe differences at single timepoints, such as acute toxicity, that an average hides."""
    judged = [
        (scale.label, favoured(scale, pair, found))
        for scale in outcomes.instrument.scales
        for timepoint in outcomes.timepoints[1:]
        if (found := outcomes.difference(scale, pair, timepoint)).get("fewest", 0) >= FEW
    ]
    if labels := [label for label, better in judged if better]:
        yield (
            f"At single timepoints, {len(labels)} of {counted(len(judged), 'interval')} excluded "
            f"0, on {_scales(dict.fromkeys(labels))}; by chance, 1 in 20 does."
        )


def _differences(outcomes: Outcomes, pairs: list[Pair]) -> Table:
    headings = ("Patients", "Timepoints", "Difference", "95% CI", "p")
    columns = [Column("Scale", "prose"), Column("Higher is", "words"), *map(Column, headings)]
    scales, is_alone = outcomes.instrument.scales, len(outcomes.sample.pairs) == 1
    return Table(
        "Average difference over follow-up, adjusted for baseline"
        + f": {outcomes.minus(pairs[0])}" * is_alone,
        [*columns, Column("Favours", "words")],
        [
            RowGroup(outcomes.minus(p) * (not is_alone), [_row(outcomes, s, p) for s in scales])
            for p in pairs
        ],
        f"From the mixed model, over the timepoints with {FEW} patients or more in each group. "
        "Patients: all in the model. A group is favoured only where the interval excludes 0; one "
        "that includes 0 does not show that the groups are alike.",
    )


def _row(outcomes: Outcomes, scale: Scale, pair: Pair) -> list[Cell]:
    found, decimals = outcomes.difference(scale, pair), outcomes.decimals(scale)
    better = favoured(scale, pair, found)
    texts = (
        scale.label,
        scale.higher_is,
        number(outcomes.results.of("model", scale=scale.code)["n"]),
        number(found.get("timepoints")),
        signed(found.get("estimate"), decimals),
        span(found.get("low"), found.get("high"), decimals),
        p_value(found.get("p")),
    )
    unclear = Cell("Unclear" if found else NONE, tone="muted")
    return [*map(Cell, texts), Cell(outcomes.name(better), tone="good") if better else unclear]
