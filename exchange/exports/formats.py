"""The formats and layouts of exports. The command line reads this without Django or pandas."""

from dataclasses import dataclass
from typing import NamedTuple

from candor_base.refusal import Fault, Refusal


class Format(NamedTuple):
    label: str
    ending: str
    media_type: str


FORMATS = {
    "csv": Format("CSV", "csv", "text/csv; charset=utf-8"),
    "xlsx": Format(
        "Excel", "xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
    ),
    "sav": Format("SPSS", "sav", "application/x-spss-sav"),
    "dta": Format("Stata", "dta", "application/x-stata-dta"),
    "fhir": Format("FHIR R4", "json", "application/fhir+json"),
}
ARCHIVE = Format("ZIP archive", "zip", "application/zip")
LAYOUTS = {
    "responses": "One row for each response",
    "patients": "One row for each patient",
    "study": "The whole study, with a codebook",
}


@dataclass(frozen=True, kw_only=True)
class Wanted:
    instrument: str = ""
    """Its code. The whole study needs none."""
    layout: str = "responses"
    format: str = "csv"
    days: bool = False
    """Days since baseline in place of dates."""
    free_text: bool = False

    def check(self, instruments: list[str]) -> None:
        faults = [
            Fault(key, f"should be one of {', '.join(known)}.")
            for key, known in (("layout", LAYOUTS), ("format", FORMATS))
            if getattr(self, key) not in known
        ]
        if self.layout != "study" and self.instrument not in instruments:
            faults.append(Fault("instrument", f"should be one of {', '.join(instruments)}."))
        if (self.layout, self.format) == ("patients", "fhir"):
            faults.append(Fault("format", "FHIR has no layout with one row for each patient."))
        if faults:
            raise Refusal("Nothing was exported:", faults)

    @property
    def file(self) -> Format:
        return ARCHIVE if self.layout == "study" else FORMATS[self.format]
