"""The forms that edit the protocol's own keys: its names, required items and reminders."""

from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from candor_base.editor.fields import (
    WIDE,
    choice,
    code,
    code_from,
    filled,
    in_former_order,
    split,
    text,
    ticks,
)
from candor_base.editor.working import Data
from candor_base.text.languages import english_name
from candor_base.yaml import Place
from studies.editor.draft import ProtocolForm
from studies.editor.timepoint import PHASES
from studies.parts import Reminders


class StudyForm(ProtocolForm):
    title = text("Title", **WIDE)
    description = text("Description", required=False, rows=3, **WIDE)
    languages = ticks(
        "Languages", hint=_("A patient is offered those that all of their due questionnaires have.")
    )
    code = code("It cannot be changed once the study is created.")

    def prepare(self) -> None:
        offered = {tag for each in self.catalogue.values() for tag in each.offered_languages}
        tags = sorted(offered | set(self.initial["languages"]), key=english_name)
        self.offer("languages", {tag: english_name(tag) for tag in tags})
        self.fields["code"].disabled = bool(self.draft.study)

    def stored(self, values: Data) -> Data:
        languages = in_former_order(values["languages"], self.initial["languages"])
        return values | {"code": code_from(values, "title"), "languages": languages}


class RequiredForm(ProtocolForm):
    keys = ("required",)

    def shown(self) -> Data:
        required = self.entry.get("required", {})
        return {f"items-{name}": items for name, items in required.items()}

    def prepare(self) -> None:
        for name in self.draft.instruments:
            if instrument := self.catalogue.get(name):
                self.fields[f"items-{name}"] = ticks(instrument.name)
                items = {c: Truncator(instrument.caption(c)).chars(65) for c in instrument.item}
                self.offer(f"items-{name}", {"all": "Every item"} | items)

    def stored(self, values: Data) -> Data:
        ticked = {name.removeprefix("items-"): items for name, items in values.items()}
        return {"required": filled((c, ["all"] if "all" in i else i) for c, i in ticked.items())}

    def field_at(self, place: Place) -> str | None:
        return super().field_at(tuple(f"items-{step}" for step in place[1:2]))


class RemindersForm(ProtocolForm):
    keys = ("reminders",)
    hour = choice("Send at", [(h, f"{h:02}:00") for h in range(24)], "The time at the site.")
    after = text(
        _("Days until each reminder"), "Such as 3, 7. Empty for no reminder.", required=False
    )
    phases = ticks("For visits in these phases", PHASES, "With none ticked, nothing is sent.")

    def shown(self) -> Data:
        rule: Data = Reminders().model_dump(mode="json") | self.entry.get("reminders", {})
        return rule | {"after": ", ".join(map(str, rule["after"]))}

    def stored(self, values: Data) -> Data:
        given = values | {"after": split(values["after"])}
        return {"reminders": self.entry.get("reminders", {}) | given}

    def field_at(self, place: Place) -> str | None:
        return super().field_at(place[1:])
