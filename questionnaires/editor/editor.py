import re
from typing import Any

from django.http import QueryDict
from django.utils.text import Truncator

from candor_base.definitions import Problem
from candor_base.editor.editor import Editor
from candor_base.editor.working import Data
from candor_base.text.languages import english_name
from candor_base.text.multilingual import say
from candor_base.text.prose import counted
from questionnaires import conditions
from questionnaires.editor import drafts
from questionnaires.editor.content import dependents
from questionnaires.editor.content.texts import carry_numerals, gaps, slots
from questionnaires.editor.forms.answers import KINDS
from questionnaires.editor.forms.fields import DraftCopy
from questionnaires.editor.forms.scale import SCORES
from questionnaires.editor.layout import LISTINGS, TABS


class InstrumentEditor(Editor[DraftCopy]):
    tabs, listings = TABS, LISTINGS
    subjects = {
        "text": "question",
        "response": "kind of answer",
        "higher_is": "meaning of a higher score",
        "min_answered": "number of answers needed",
        "min": "lowest",
        "max": "highest",
        "value": "code of an option",
        "label": "label",
        "weight": "weight of an option",
        "bands": "list of bands",
    }

    def problems(self) -> list[Problem]:
        return drafts.validate(self.draft.data)[1]

    def take_in(self, posted: QueryDict) -> None:
        had = self.draft.languages
        super().take_in(posted)
        for tag in set(self.draft.languages) - set(had):
            carry_numerals(self.draft.data, tag)
            self.draft.language = tag

    def act(self, action: str) -> None:
        draft = self.draft
        option = re.fullmatch(r"option:(up|remove):([0-9]{1,4})", action)
        if option and draft.key == "responses":
            options, n = draft.rows(draft.key)[draft.position].get("options", []), int(option[2])
            if n < len(options):
                moved = options.pop(n)
                if option[1] == "up":
                    options.insert(max(n - 1, 0), moved)
            draft.focus, draft.is_fresh = f"{max(n - 1, 0)}-value", True
        elif action.startswith("checked:"):
            dependents.mark_checked(draft.data, action.removeprefix("checked:"))
        elif action.startswith("translate:"):
            draft.language = action.removeprefix("translate:")
            super().act("tab:translation")
        else:
            super().act(action)

    def blank(self, key: str) -> Any:
        """Return a new row. A new item gets the same kind of answer as the one before it."""
        named = [item.get("response") for item in self.draft.rows("items")[-1:]]
        kind = next(filter(None, [*named, *self.draft.codes("responses")]), None)
        return {"response": kind} if key == "items" and kind else super().blank(key)

    def follow(self, key: str, old: str, new: str) -> None:
        if key == "languages":
            for slot in slots(self.draft.data):
                if new not in slot.texts:
                    slot.replace({new if t == old else t: text for t, text in slot.texts.items()})
        for item in self.draft.rows("items"):
            if key == "responses" and item.get("response") == old:
                item["response"] = new
            elif key == "items" and "show_if" in item:
                item["show_if"] = conditions.renamed(item["show_if"], old, new)
        for scale in (each for each in self.draft.rows("scales") if old in each.get(key, ())):
            for part in {key, "reverse"} & set(scale):
                scale[part] = [new if each == old else each for each in scale[part]]

    def summary(self, key: str, row: Any) -> tuple[str, list[str]]:
        code = row.get("code", "")
        if key == "languages":
            return (english_name(code), self._of_language(row)) if code else ("", [])
        if key == "items":
            condition = [f"only if {row['show_if']}"] if "show_if" in row else []
            return code, [*filter(None, [self._said(row.get("text"))]), *condition]
        if key == "responses":
            labels = [self._said(option.get("label")) for option in row.get("options", [])]
            listed = Truncator(", ".join(labels)).chars(90) if row["kind"] == "options" else ""
            users = sum(item.get("response") == code for item in self.draft.rows("items"))
            return code, [listed or KINDS[row["kind"]], counted(users, "item")]
        noun = "scale" if row.get("scales") else "item"
        details = [counted(len(row.get(f"{noun}s", [])), noun), SCORES.get(row.get("score"), "")]
        return self._said(row.get("title")) or code, [each.lower() for each in details if each]

    def _said(self, text: Any) -> str:
        return say(text or None, next(iter(self.draft.languages), "en"))

    def _of_language(self, row: Data) -> list[str]:
        missing = len(gaps(self.draft.data, row["code"]))
        state = f"Lacks {counted(missing, 'text')}, so it is not offered" if missing else "Complete"
        return [state, *["machine-drafted"] * bool(row.get("machine_drafted"))]
