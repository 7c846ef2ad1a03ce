"""An export's codebook, with the full labels that SPSS and Stata may have cut short."""

from collections.abc import Iterator, Mapping
from string import ascii_lowercase

from spreadsheets.writing.statistical import valid_names
from spreadsheets.writing.table import CODEBOOK, Cell, LabelledTable, Variable

COLUMNS = (
    Variable("table", "The table"),
    Variable("column", "Its name in CSV and Excel"),
    Variable("short_name", "Its name in SPSS and Stata"),
    Variable("type", "Text, number or date"),
    Variable("code", "A code that it holds"),
    Variable("missing", "Whether that code stands for no value, and how Stata writes it"),
    Variable("label", "What the column or the code means"),
)


def codebook(tables: Mapping[str, LabelledTable]) -> LabelledTable:
    """Make a table with a row for each column, followed by one for each of its codes."""
    rows = [row for table, sheet in tables.items() for row in _rows(table, sheet)]
    return LabelledTable(CODEBOOK, COLUMNS, rows)


def _rows(table: str, sheet: LabelledTable) -> Iterator[list[Cell]]:
    for short_name, variable in zip(valid_names(sheet.variables), sheet.variables, strict=True):
        column: list[Cell] = [table, variable.name, short_name, variable.type]
        yield [*column, None, None, variable.label]
        for code, meaning in variable.values.items():
            yield [*column, code, None, meaning]
        for letter, (code, meaning) in zip(ascii_lowercase, variable.missing.items(), strict=False):
            missing = f"yes (.{letter} in Stata)" if variable.type == "number" else "yes"
            yield [*column, code, missing, meaning]
