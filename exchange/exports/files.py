"""Writing an export's file."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.utils import timezone

from exchange.exports import tables
from exchange.exports.codebook import codebook
from exchange.exports.extract import Extract
from exchange.exports.fhir_bundle import save_bundle
from exchange.exports.formats import FORMATS
from exchange.jobs import SCRATCH
from spreadsheets.writing import write_sheet
from spreadsheets.writing.excel import save_workbook
from spreadsheets.writing.statistical import save_spss, save_stata
from spreadsheets.writing.table import LabelledTable

ABOUT_ARCHIVE = """\
patients, events, visits   Who took part, their dates, and every visit with its window
responses/                 A table for each instrument, with one row for each response
codebook.csv               Every column and code, in full
definitions/               Each version of each instrument, with its wording and scoring
protocol.yaml              The protocol as it stands

Among the answers, -99 is skipped, -98 not shown and -97 not applicable, unless the codebook gives
an item other codes. An empty cell is an item that was not reached, or a form that was missed.
"""


@contextmanager
def written(extract: Extract, *, bom: bool = True) -> Iterator[Path]:
    """Write an export to a temporary file in Candor's private folder, and give its path."""
    wanted = extract.wanted
    with TemporaryDirectory(prefix=SCRATCH, dir=settings.HOME) as folder:
        path = Path(folder, f"export.{wanted.file.ending}")
        if wanted.layout == "study":
            _save_archive(extract, path)
        elif wanted.format == "fhir":
            save_bundle(extract, wanted.instrument, path)
        else:
            table = tables.wide if wanted.layout == "patients" else tables.responses
            _save(table(extract, wanted.instrument), wanted.format, path, bom=bom)
        yield path


def audited(extract: Extract) -> dict[str, Any]:
    sites = sorted(site.code for site in extract.sites.values())
    return asdict(extract.wanted) | {"sites": sites, "blinded": extract.study.blinded}


def _save(sheet: LabelledTable, format: str, path: Path, *, bom: bool = True) -> None:
    if format == "xlsx":
        save_workbook([sheet, codebook({sheet.title: sheet})], path)
    elif format == "sav":
        save_spss(sheet, path)
    elif format == "dta":
        save_stata(sheet, path)
    else:
        with path.open("wb") as stream:
            write_sheet(sheet, stream, bom=bom)


def _save_archive(extract: Extract, path: Path) -> None:
    is_fhir, part = extract.wanted.format == "fhir", path.with_name("part")
    format = "csv" if is_fhir else extract.wanted.format
    sheets = {
        "patients": tables.patients(extract),
        "events": tables.events(extract),
        "visits": tables.visits(extract),
    }
    sheets |= {f"responses/{code}": tables.responses(extract, code) for code in extract.instruments}
    extract.passes = len(sheets) + is_fhir * len(extract.instruments)
    with ZipFile(path, "w", ZIP_DEFLATED) as archive:
        archive.writestr("README.txt", _about(extract))
        for name, sheet in sheets.items():
            _save(sheet, format, part)
            archive.write(part, f"{name}.{FORMATS[format].ending}")
        for code, versions in extract.instruments.items():
            if is_fhir:
                save_bundle(extract, code, part)
                archive.write(part, f"fhir/{code}.json")
            for each in versions:
                name = f"definitions/{code}-v{each.number}.yaml"
                archive.writestr(name, each.instrument.to_yaml())
        _save(codebook(sheets), "csv", part)
        archive.write(part, "codebook.csv")
        archive.writestr("protocol.yaml", extract.study.protocol_with_sites().to_yaml())


def _about(extract: Extract) -> str:
    study = extract.study
    lines = [study.title, f"Exported from Candor on {timezone.now():%Y-%m-%d at %H:%M} UTC."]
    lines += ["Every patient and answer is simulated."] if study.simulated else []
    return "\n".join([*lines, *extract.notes(), "", ABOUT_ARCHIVE])
