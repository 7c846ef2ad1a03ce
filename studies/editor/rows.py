"""The forms of the simple rows: a site, an arm, an event, a cohort and a characteristic."""

import re
from decimal import Decimal
from functools import cache
from zoneinfo import available_timezones

from django.utils.translation import gettext_lazy as _

from candor_base.editor.fields import WIDE, choice, code, code_from, text
from candor_base.editor.working import Data
from candor_base.yaml import Place
from studies.editor.draft import ProtocolForm

WHO = {"everyone": "Everyone", "random": "A random share", "chosen": "Those chosen by staff"}


@cache
def time_zones() -> dict[str, str]:
    names = sorted(name for name in available_timezones() if "/" in name or name == "UTC")
    return {"": "Choose"} | {name: name.replace("_", " ") for name in names}


class SiteForm(ProtocolForm):
    name = text("Name")
    time_zone = choice("Time zone", hint="Windows open and close at midnight here.")
    code = code("Studies that give the same code share the site and its tablets.")
    contact = text(
        _("Contact for patients"),
        "Shown to patients who answer at home, such as “Day unit, 020 7946 0000”.",
        required=False,
        **WIDE,
    )

    def prepare(self) -> None:
        self.offer("time_zone", time_zones())

    def stored(self, values: Data) -> Data:
        return values | {"code": code_from(values, "name")}


class ArmForm(ProtocolForm):
    name = text("Name")

    def shown(self) -> Data:
        return {"name": self.entry}

    def merged(self, values: Data) -> str:
        return str(values["name"])

    def field_at(self, place: Place) -> str:
        return "name"


class EventForm(ArmForm):
    name = text("Name", "Such as treatment_start. A space becomes _.")

    def merged(self, values: Data) -> str:
        return re.sub(r"\s+", "_", values["name"])


class CohortForm(ProtocolForm):
    title = text("Name")
    who = choice("Who is in it", list(WHO.items()))
    share = text("Share", "For a random share: 25% or 0.25 is one patient in four.", required=False)
    code = code()

    def stored(self, values: Data) -> Data:
        share = _fraction(values["share"]) if values["who"] == "random" else ""
        return values | {"code": code_from(values, "title"), "share": share}

    def field_at(self, place: Place) -> str | None:
        is_about_share = self.entry.get("who") == "random" and not self.entry.get("share")
        return super().field_at(place) or ("share" if is_about_share else "code")


class CharacteristicForm(ProtocolForm):
    title = text("Name")
    choices = text(
        "Choices",
        "One on each line, or with commas between. With none, it is a number.",
        required=False,
        rows=4,
    )
    code = code()

    def shown(self) -> Data:
        return super().shown() | {"choices": "\n".join(self.entry.get("choices", []))}

    def stored(self, values: Data) -> Data:
        typed = values["choices"]
        # A choice on a line of its own may have a comma in it. One choice alone is no choice.
        parts = typed.splitlines() if "\n" in typed else re.split("[,;]", typed)
        choices = [part.strip() for part in parts if part.strip()]
        return values | {"code": code_from(values, "title"), "choices": choices}


def _fraction(typed: str) -> str:
    typed = typed.replace(",", ".")
    percent = re.fullmatch(r"([0-9]+(?:\.[0-9]+)?)\s*%", typed)
    return str(Decimal(percent[1]) / 100) if percent else typed
