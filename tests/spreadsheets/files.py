"""Small files of each kind, made as their programs make them."""

import io

import pandas as pd
import pyreadstat
import pytest
import xlsxwriter

from candor_base.refusal import Refusal
from spreadsheets.reader import read_table


def read(data, **options):
    return read_table(data.encode() if isinstance(data, str) else data, name="f", **options)


def refusal(data, **options):
    with pytest.raises(Refusal) as refused:
        read(data, **options)
    return str(refused.value)


def rows(table):
    return [list(table.frame.columns), *table.frame.to_numpy().tolist()]


def workbook(sheets, edit=None, **options):
    """`edit` gets the book and its last sheet."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True, **options}) as book:
        for title, lines in sheets.items():
            sheet = book.add_worksheet(title)
            for number, line in enumerate(lines):
                sheet.write_row(number, 0, line)
        if edit:
            edit(book, sheet)
    return stream.getvalue()


def spss(folder, columns, **options):
    pyreadstat.write_sav(pd.DataFrame(columns), folder / "f.sav", **options)
    return (folder / "f.sav").read_bytes()


def stata(columns, **options):
    stream = io.BytesIO()
    pd.DataFrame(columns).to_stata(stream, write_index=False, **options)
    return stream.getvalue()
