"""The plan's endpoints: all of them in one table, and then each with its groups and figures."""

from collections.abc import Iterator

from analytics.endpoint import RESPONDERS, Endpoint
from analytics.outcomes.comparison import FEW
from analytics.outcomes.sample import Group
from analytics.report.document import Block, Cell, Column, Paragraph, RowGroup, Section, Table
from analytics.report.front_matter import About
from analytics.report.outcomes import estimands, judgement, models
from analytics.report.outcomes.charts import change, deterioration, dropouts, tipping
from analytics.report.outcomes.findings import Outcomes, share, signed
from analytics.report.wording import NONE, number, p_equals, p_value, span
from candor_base.text.prose import counted
from questionnaires.parts import Scale

HEADING, DROPOUT_HEADING = "Endpoints", "Drop-out"
ESTIMATES = {
    "mean": "Difference in points",
    "improved": "Difference in % improved",
    "worse": "Difference in % worse",
    "deterioration": "Hazard ratio",
}
NOT_REACHED = "not reached"


def section(outcomes: Outcomes, about: About) -> Section:
    if not (outcomes.endpoints and outcomes.sample.groups):
        return Section(HEADING, [])
    blocks: list[Block] = [_together(outcomes)]
    drawn: set[tuple[str, tuple[str, ...]]] = set()
    for endpoint, scale in outcomes.endpoints:
        kind = "confirmatory" if endpoint.confirmatory else "not confirmatory"
        text = [
            estimands.in_full(outcomes, endpoint, scale, about),
            *_remarks(outcomes, endpoint, scale),
        ]
        blocks.append(
            Paragraph(" ".join(filter(None, text)), f"{estimands.name(endpoint)}, {kind}")
        )
        if not any(outcomes.result(endpoint, group).get("n") for group in outcomes.groups):
            continue
        if not endpoint.is_imputed:
            blocks.append(_by_group(outcomes, endpoint, scale))
        if endpoint.measure == "deterioration":
            blocks.append(deterioration.figure(outcomes, endpoint, scale))
        elif len(endpoint.at) == 1 and (scale.code, endpoint.at) not in drawn:
            drawn.add((scale.code, endpoint.at))
            blocks += change.figures(outcomes, scale, endpoint.at[0])
        blocks += tipping.figures(outcomes, endpoint, scale)
    return Section(HEADING, blocks)


def dropout_section(outcomes: Outcomes) -> Section:
    scales = {scale.code: scale for _, scale in outcomes.endpoints}.values()
    return Section(DROPOUT_HEADING, [f for s in scales for f in dropouts.figures(outcomes, s)])


def _together(outcomes: Outcomes) -> Table:
    def row(endpoint: Endpoint, scale: Scale, pair: tuple[Group, Group]) -> list[Cell]:
        found = outcomes.result(endpoint, *pair)
        n = found.get("n", sum(outcomes.result(endpoint, group).get("n", 0) for group in pair))
        texts = (
            endpoint.title or endpoint.code,
            scale.label,
            ESTIMATES[endpoint.measure],
            number(n),
            *estimands.figures(outcomes, endpoint, scale, pair),
            p_value(found.get("p")),
            p_value(found.get("adjusted_p")) if endpoint.confirmatory else "",
        )
        return list(map(Cell, texts))

    groups = [
        RowGroup(
            f"{heading}: {outcomes.name(pair[0])} against {outcomes.name(pair[1])}",
            [row(e, s, pair) for e, s in outcomes.endpoints if e.confirmatory == is_confirmatory],
        )
        for is_confirmatory, heading in ((True, "Confirmatory"), (False, "Not confirmatory"))
        for pair in outcomes.with_reference
    ]
    words = [Column("Endpoint", "words"), Column("Scale", "prose"), Column("Measure", "words")]
    return Table(
        "The endpoints that the plan states",
        [*words, *map(Column, ("Patients", "Estimate", "95% CI", "p", "Adjusted p"))],
        [group for group in groups if group.rows],
        f"Intervals are not adjusted for the number of endpoints. {judgement.deaths(outcomes)}",
    )


def _remarks(outcomes: Outcomes, endpoint: Endpoint, scale: Scale) -> Iterator[str]:
    subject, found = outcomes.subject(endpoint), outcomes.result(endpoint)
    if "imputed" in found:
        scores, patients = counted(found["imputed"], "score"), counted(found["n"], "patient")
        yield f"Among {patients}, it imputes {scores}."
    if (used := models.covariance(outcomes, subject)) and not models.failures(outcomes, subject):
        yield f"The covariance is {used}."
    if assumed := found.get("days_assumed"):
        yield f"For {counted(assumed, 'score')} with no day, the timepoint’s median day is used."
    if undated := found.get("undated_deaths"):
        yield f"For {counted(undated, 'death')} with no day, that of the last score is used."
    for pair in outcomes.with_reference:
        whose = f" for {outcomes.name(pair[0])}" * (len(outcomes.groups) > 2)
        compared = outcomes.result(endpoint, *pair)
        if "logrank_p" in compared:
            yield f"The log-rank test{whose} gives {p_equals(compared['logrank_p'])}."
        if (delta := compared.get("tipping_delta")) is not None:
            yield (
                f"The tipping point{whose} is {signed(delta, outcomes.decimals(scale))}: p reaches "
                "0.05 if that is added to the imputed scores of drop-outs outside "
                f"{outcomes.name(pair[1])}."
            )
        elif endpoint.tipping and "p" in compared:
            why = outcomes.why(*outcomes.subject(endpoint, *pair))
            yield f"There is no tipping point{whose}: {models.lowered(why)}"


def _by_group(outcomes: Outcomes, endpoint: Endpoint, scale: Scale) -> Table:
    rows = [_figures(outcomes, endpoint, scale, group) for group in outcomes.groups]
    note = ""
    if endpoint.measure == "mean":
        note = "An adjusted mean is the model’s mean prediction over all the patients in it."
    elif endpoint.days:
        note = "Percentages are estimated from the curve, for as long as the group was followed."
    return Table(
        f"{estimands.name(endpoint)} in each group",
        [Column("Group", "prose"), *map(Column, rows[0])],
        [
            RowGroup(
                "",
                [
                    list(map(Cell, (outcomes.name(group), *row.values())))
                    for group, row in zip(outcomes.groups, rows, strict=True)
                ],
            )
        ],
        note,
    )


def _figures(outcomes: Outcomes, endpoint: Endpoint, scale: Scale, group: Group) -> dict[str, str]:
    """Format one group's figures, by the heading of their column."""
    found = outcomes.result(endpoint, group)
    texts, n = {"Patients": number(found["n"])}, found["n"]
    if endpoint.measure == "mean":
        decimals = outcomes.decimals(scale)
        interval = span(found.get("low"), found.get("high"), decimals)
        return texts | {
            "Adjusted mean": number(found.get("estimate"), decimals),
            "95% CI": interval,
        }
    died = number(found["deaths"]) if "deaths" in found else "not recorded"
    if endpoint.measure in RESPONDERS:
        return texts | {
            f"{endpoint.measure.capitalize()}, n (%)": share(found["count"], n),
            "Counted with no score": number(found["without_score"]),
            "Of those, had died": died,
        }
    texts["Events"] = number(found["events"])
    if endpoint.death != "censored":
        texts["Of those, deaths" if endpoint.death == "event" else "Died first"] = died
    if endpoint.death != "competing":
        median, low, high = (
            number(found[key], int(found[key] % 1 > 0)) if key in found else NOT_REACHED
            for key in ("median", "median_low", "median_high")
        )
        texts |= {
            "Median days": median,
            "95% CI": NONE if low == NOT_REACHED else f"{low} to {high}",
        }
    for day in endpoint.days:
        by_then = outcomes.results.of(*outcomes.subject(endpoint, group)._replace(versus=str(day)))
        texts[f"By day {day}, %"] = number(by_then.get("deteriorated_pct") if n >= FEW else None)
    return texts
