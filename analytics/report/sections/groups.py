"""Scores by known groups, and by the categories of an anchor question."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from string import ascii_letters

from analytics.plan import AUC
from analytics.report.charts import groups as charts
from analytics.report.document import Block, Cell, Column, RowGroup, Section, Table, pages
from analytics.report.findings import Findings
from analytics.report.wording import (
    NONE,
    SIGNIFICANT,
    decimals_for,
    mean_sd,
    number,
    p_value,
    shortened,
)

MOST_GROUPS = 5
MOST_TIMEPOINTS = 8
MOST_ROUNDS = 3
NOTE = (
    "Mean (SD), with n under it. p: one-way ANOVA, with Welch’s (W) and Kruskal–Wallis’s (KW) "
    "under it. η²: the share of variance that lies between groups, with F under it."
)
PAIRS_NOTE = " ≠: differs from the groups so lettered, at p < 0.05 after Bonferroni’s correction."


def section(findings: Findings) -> Section:
    blocks: list[Block] = []
    for name in findings.plan.groups:
        compared = _compared(findings, "groups", name)
        featured = findings.featured(compared)
        blocks += _tables(findings, "groups", name, featured)
        drawn = [t for t in featured if t in findings.course and t != AUC] or featured[:1]
        blocks += charts.figures(findings, "groups", name, drawn)
        blocks += _over_time(findings, "groups", name, [t for t in compared if t not in featured])
    return Section("Known groups", blocks)


def anchor_section(findings: Findings) -> Section:
    blocks: list[Block] = []
    for name in findings.plan.anchor_questions:
        compared = _compared(findings, "categories", name)
        shown = compared if len(compared) <= MOST_ROUNDS else findings.featured(compared)
        blocks += _tables(findings, "categories", name, shown)
        blocks += charts.figures(findings, "categories", name, shown)
        blocks += _over_time(findings, "categories", name, [t for t in compared if t not in shown])
    return Section("Scores by the answer to an anchor question", blocks)


def _compared(findings: Findings, analysis: str, name: str) -> list[str]:
    """List the timepoints that have two groups or more."""
    timepoints = [*findings.timepoints, *findings.course]
    return [t for t in timepoints if len(findings.results.levels(analysis, t, name)) > 1]


def _tables(findings: Findings, analysis: str, name: str, at: Sequence[str]) -> Iterator[Table]:
    levels = findings.levels(analysis, name, at)
    are_many = len(levels) > 2
    for some, part in pages(levels, MOST_GROUPS):
        groups = [
            RowGroup(
                findings.title(timepoint) if len(at) > 1 else "",
                [
                    _row(findings, (analysis, timepoint, scale), name, some, levels)
                    for scale in findings.instrument.scale
                    if findings.results.of(analysis, timepoint, scale, name)
                ],
            )
            for timepoint in at
        ]
        room = 72 // len(some)
        named = [
            (f"({_letter(levels, level)}) " * are_many, findings.level_label(name, level))
            for level in some
        ]
        headings = [letter + shortened(label, room) for letter, label in named]
        cut = [letter + label for letter, label in named if shortened(label, room) != label]
        when = f" {findings.when(at[0])}" if len(at) == 1 else ""
        yield Table(
            f"Scores by “{findings.dataset.label(name)}”{when}{part}",
            [Column("Scale", "words"), *map(Column, (*headings, "p of ANOVA", "η² (F)"))],
            groups,
            f"In full: {'; '.join(cut)}. " * bool(cut) + NOTE + PAIRS_NOTE * are_many,
        )


def _row(
    findings: Findings, of: tuple[str, str, str], name: str, some: Sequence[str], levels: list[str]
) -> list[Cell]:
    scale = findings.instrument.scale[of[2]]
    decimals, test = decimals_for(findings.instrument.bounds(scale)), findings.results.of(*of, name)
    unlike = _unlike(findings, of, name, levels) if len(levels) > 2 else {}
    cells = [Cell(scale.label)]
    for level in some:
        found = findings.results.of(*of, f"{name}={level}")
        differs = f"; ≠\u00a0{','.join(sorted(unlike[level]))}" if level in unlike else ""
        detail = f"n\u00a0=\u00a0{number(found.get('n', 0))}{differs}"
        cells.append(Cell(mean_sd(found, decimals), detail))
    others = f"W\u00a0{p_value(test.get('welch_p'))} KW\u00a0{p_value(test.get('kruskal_p'))}"
    f = f"F\u00a0{number(test['f'], 1)}" if "f" in test else ""
    p = Cell(p_value(test.get("p")), others if "kruskal_p" in test else "")
    return [*cells, p, Cell(number(test.get("eta2"), 2), f)]


def _letter(levels: list[str], level: str) -> str:
    return ascii_letters[levels.index(level) % len(ascii_letters)]


def _unlike(
    findings: Findings, of: tuple[str, str, str], name: str, levels: list[str]
) -> dict[str, list[str]]:
    unlike: dict[str, list[str]] = {}
    for a, b in combinations(levels, 2):
        first, second = f"{name}={a}", f"{name}={b}"
        pair = findings.results.of(*of, first, second) or findings.results.of(*of, second, first)
        if pair.get("bonferroni_p", 1) < SIGNIFICANT:
            unlike.setdefault(a, []).append(_letter(levels, b))
            unlike.setdefault(b, []).append(_letter(levels, a))
    return unlike


def _over_time(findings: Findings, analysis: str, name: str, at: list[str]) -> Iterator[Table]:
    if len(at) <= 2:
        yield from _tables(findings, analysis, name, at)
        return
    rows = [
        [Cell(s.label), *(_test(findings.results.of(analysis, t, s.code, name)) for t in at)]
        for s in findings.instrument.scales
    ]
    yield from Table(
        f"Differences by “{findings.dataset.label(name)}” at the other timepoints",
        [Column("Scale", "words"), *(Column(findings.title(t)) for t in at)],
        [RowGroup("", rows)],
        "p of one-way ANOVA, not adjusted for the number of tests, with η² and n under it. "
        "The results table has each group’s mean.",
    ).split(MOST_TIMEPOINTS)


def _test(found: dict[str, float]) -> Cell:
    if "p" not in found:
        return Cell(NONE)
    return Cell(p_value(found["p"]), f"{number(found['eta2'], 2)}; {number(found['n'])}")
