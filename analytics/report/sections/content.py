"""Content validity: what a panel said of the draft that this version was published from."""

from collections.abc import Iterator

from analytics.report.document import Cell, Column, Paragraph, RowGroup, Section, Table
from analytics.report.findings import LONGEST_LABEL
from analytics.report.wording import NONE, number, shortened
from candor_base.text.prose import counted, listed
from questionnaires.panel.indices import CLARITY, GOOD, Rated, Summary, Tally

DEFINITIONS = (
    "Each rating is on four points. An item’s content validity index (I-CVI) is the share of its "
    "raters who gave it 3 or 4. S-CVI/Ave is the mean of the items’ indices, and S-CVI/UA is the "
    "share of items to which every rater gave 3 or 4 (Polit and Beck, Res Nurs Health "
    f"2006;29:489–497). An I-CVI of {GOOD} or more, from three raters or more, is evidence of good "
    "content validity (Polit, Beck and Owen, Res Nurs Health 2007;30:459–467). Only ratings of "
    "the wording as it was finally published count, each in its rater’s language."
)
LOW = "*"


def section(panel: Summary | None) -> Section:
    if panel is None or not panel.columns:
        return Section("Content validity", [])
    blocks = [Paragraph(" ".join(_account(panel))), Paragraph(DEFINITIONS, lead="Definitions")]
    return Section("Content validity", [*blocks, _scales(panel), _items(panel), *_decided(panel)])


def _account(panel: Summary) -> Iterator[str]:
    groups = [(panel.experts, "expert"), (panel.patients, "patient")]
    who = listed(counted(count, noun) for count, noun in groups if count)
    yield f"Before this version was published, {who} rated its items."
    if low := [i.code for i in panel.kept if any(t.is_low for t in i.tallies.values())]:
        yield f"An index is under {GOOD} for {listed(low, most=12)}."
    if removed := len(panel.items) - len(panel.kept):
        yield f"The draft then lost {counted(removed, 'item')}."
    if changed := [item.code for item in panel.kept if item.outdated]:
        yield f"Ratings of an earlier wording of {listed(changed, most=12)} are left out."
    if unrated := [item.code for item in panel.kept if not item.tallies]:
        yield f"Nobody rated the final wording of {listed(unrated, most=12)}."
    if panel.set_aside:
        yield f"The investigators set aside the ratings of {counted(panel.set_aside, 'rater')}."


def _mark(panel: Summary, criterion: str) -> str:
    return "P" if criterion == CLARITY else f"E{panel.criteria.index(criterion) + 1}"


def _scales(panel: Summary) -> Table:
    rows = []
    for criterion in panel.columns:
        figures = ["0", NONE, NONE]
        if found := panel.scale(criterion):
            figures = [number(found.items), number(found.average, 2), number(found.universal, 2)]
        rows.append([Cell(f"{_mark(panel, criterion)}. {criterion}"), *map(Cell, figures)])
    return Table(
        "Content validity of the whole questionnaire",
        [Column("Criterion", "prose"), *map(Column, ("Items rated", "S-CVI/Ave", "S-CVI/UA"))],
        [RowGroup("", rows)],
        "E: rated by experts. P: rated by patients. Items that were removed take no part.",
    )


def _items(panel: Summary) -> Table:
    def row(item: Rated) -> list[Cell]:
        return [_named(item), *(_index(item.tallies.get(each)) for each in panel.columns)]

    removed = [row(item) for item in panel.items if item.is_removed]
    return Table(
        "Content validity index of each item",
        [Column("Item", "prose"), *(Column(_mark(panel, each)) for each in panel.columns)],
        [RowGroup("", list(map(row, panel.kept))), *[RowGroup("Removed", removed)] * bool(removed)],
        "The criteria are those of the table before. Beneath each index: those who gave 3 or 4, "
        f"of those who rated. {LOW} Under {GOOD}, from three raters or more.",
    )


def _decided(panel: Summary) -> Iterator[Table]:
    rows = [
        [_named(item), Cell(item.decision.capitalize(), item.unmet), Cell(item.reason)]
        for item in panel.items
        if item.decision
    ]
    if rows:
        columns = [Column("Item", "prose"), Column("Decision", "words"), Column("Reason", "prose")]
        yield Table("The investigators’ decisions", columns, [RowGroup("", rows)])


def _named(item: Rated) -> Cell:
    return Cell(f"{item.code}: {shortened(item.text, LONGEST_LABEL)}")


def _index(tally: Tally | None) -> Cell:
    if tally is None:
        return Cell(NONE)
    text = number(tally.cvi, 2) + LOW * tally.is_low
    return Cell(text, f"{tally.agreed}/{tally.raters}", "poor" if tally.is_low else "plain")
