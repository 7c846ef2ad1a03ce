"""The upload of an enrolment sheet. The file is kept in the page, and never on the server."""

import base64
import re
from typing import Any

from django import forms

MOST_BYTES = 1_000_000
ENCODINGS = {
    "utf-8": "Unicode (UTF-8)",
    "windows-1252": "Western European (Windows)",
    "mac-roman": "Western European (Mac)",
    "cp850": "Western European (DOS)",
    "windows-1250": "Central European",
    "windows-1251": "Cyrillic",
    "windows-1253": "Greek",
    "windows-1254": "Turkish",
    "windows-1255": "Hebrew",
    "windows-1256": "Arabic",
    "gb18030": "Simplified Chinese",
    "big5": "Traditional Chinese",
    "shift_jis": "Japanese",
    "euc-kr": "Korean",
}
# The reader names the options of a command, and this form has a field for each.
CURES = {
    r"give --dates dmy or --dates mdy": "choose the order of dates below",
    r"--dates (dmy|mdy)": "the one chosen below",
    r"give --decimal point or --decimal comma": "choose the decimal mark below",
    r"give --encoding": "choose the encoding below",
    r"with --sheet": "below",
}
SETTINGS = ("dates", "encoding", "decimal", "sheet")


def reword_for_form(message: str) -> str:
    for option, field in CURES.items():
        message = re.sub(option, field, message)
    return message


def _setting(label: str, choices: dict[str, str]) -> forms.ChoiceField:
    offered = [("", "Detect automatically"), *choices.items()]
    return forms.ChoiceField(label=label, choices=offered, required=False)


class SheetForm(forms.Form):
    file = forms.FileField(
        label="Spreadsheet", help_text="CSV, Excel, SPSS or Stata.", required=False
    )
    held = forms.CharField(widget=forms.HiddenInput, required=False)
    held_name = forms.CharField(widget=forms.HiddenInput, required=False)
    dates = _setting(
        "Order of dates", {"dmy": "Day first: 31/03/2026", "mdy": "Month first: 03/31/2026"}
    )
    encoding = _setting("Encoding", ENCODINGS)
    decimal = _setting("Decimal mark", {".": "Point: 1.5", ",": "Comma: 1,5"})
    sheet = forms.CharField(label="Name of the sheet", max_length=100, required=False)

    def clean(self) -> None:
        if "file" in self.errors:
            return
        given = self.cleaned_data
        if file := given.get("file"):
            given["data"], given["name"] = file.read(MOST_BYTES + 1), file.name
        else:
            given["data"], given["name"] = _decoded(given.get("held", "")), given.get("held_name")
        if not given["data"]:
            self.add_error("file", "Choose a file.")
        elif len(given["data"]) > MOST_BYTES:
            self.add_error("file", "This file is larger than 1 MB. Split it into parts.")
        else:
            held = {"held": base64.b64encode(given["data"]).decode(), "held_name": given["name"]}
            self.data = {name: given.get(name, "") for name in SETTINGS} | held

    def reading(self) -> dict[str, Any]:
        return {key: self.cleaned_data[key] or None for key in ("data", "name", *SETTINGS)}

    def settings(self) -> list[forms.BoundField]:
        return [self[name] for name in SETTINGS]


def _decoded(held: str) -> bytes:
    try:
        return base64.b64decode(held)
    except ValueError:
        return b""
