"""The forms of the instrument's own keys, and of an item."""

from django import forms
from django.utils.text import slugify
from django.utils.translation import gettext_lazy as _

from candor_base.editor.fields import WIDE, choice, code, text
from candor_base.editor.working import Data
from candor_base.text.multilingual import say
from questionnaires import versions
from questionnaires.editor.forms.fields import WordedForm

Groups = list[tuple[str, list[forms.BoundField]]]

SOURCE = ("citation", "wording_source", "assumed", "structure_only")
TEXTS = ("title", "instructions", "recall")


class AboutForm(WordedForm):
    keys = (*TEXTS, "short_name", "code", "filled_by", "wording", *SOURCE)
    short_name = text("Short name", "What staff and journals call it.", required=False)
    code = code("Type the code of another questionnaire only to make its next version.")
    filled_by = choice("Filled in by")
    wording = choice("Wording", hint="Answers to placeholder text are kept apart from the others.")
    citation = text("Citation", required=False, rows=2, **WIDE)
    wording_source = text("Where to get the wording", required=False, rows=2, **WIDE)
    assumed = text(
        _("Assumptions"),
        _("What the source does not specify. One on each line."),
        required=False,
        rows=2,
        **WIDE,
    )
    structure_only = forms.BooleanField(
        label="The scales follow the source, but most topics do not", required=False
    )

    def shown(self) -> Data:
        return super().shown() | {
            "filled_by": self.entry.get("filled_by", "patient"),
            "wording": self.entry.get("wording", "published"),
            "assumed": "\n".join(self.entry.get("assumed", [])),
            "structure_only": self.entry.get("structure_only", False),
        }

    def prepare(self) -> None:
        self.offer("filled_by", {"patient": "The patient", "staff": "Staff"})
        self.offer(
            "wording", {"published": "Published, or your own", "stand-in": "Placeholder text"}
        )
        title, instructions, recall = (self.entry.get(name, {}) for name in TEXTS)
        self.add_text("title", "Title", title, "What the patient reads.")
        self.add_text("instructions", "Instructions", instructions, rows=2)
        self.add_text("recall", "Recall period", recall, "Such as “During the past week”.")
        self.order_fields([field.name for field in self.named(["title"])])

    def groups(self) -> Groups:
        return [
            ("", self.named(["title", "short_name", "code", "filled_by", "wording"])),
            ("Shown with the questions", self.named(TEXTS[1:])),
            ("Source", self.named(SOURCE)),
        ]

    def stored(self, values: Data) -> Data:
        texts = {name: self.typed(name, values, self.entry.get(name, {})) for name in TEXTS}
        name = values["short_name"] or say(texts["title"] or None)
        return {key: values.get(key) for key in self.keys} | {
            **texts,
            "code": values["code"] or versions.unused_code(slugify(name, allow_unicode=True)[:64]),
            "assumed": [line.strip() for line in values["assumed"].splitlines() if line.strip()],
            "structure_only": values["structure_only"] or None,
        }


class ItemForm(WordedForm):
    keys = ("code", "response", "text", "topic", "recall", "show_if")
    response = choice("Answered with")
    code = text("Code", "Its column in files.")
    topic = text("Topic", "A few words for tables.", required=False)
    show_if = text(
        "Ask only if",
        "Such as q1 = 2, q1 in [2, 3], q1 > 0 and q2 != 9, or q1 answered.",
        required=False,
        **WIDE,
    )

    def prepare(self) -> None:
        self.offer("response", {"": "Choose"} | {c: c for c in self.draft.codes("responses")})
        self.add_text("text", "Question", self.entry.get("text", {}))
        hint = "Only if it differs from the questionnaire’s."
        self.add_text("recall", "Recall period", self.entry.get("recall", {}), hint)
        self.order_fields([field.name for field in self.named(["text"])])

    def groups(self) -> Groups:
        return [("", self.named(["text", "response", "code", "topic", "show_if", "recall"]))]

    def stored(self, values: Data) -> Data:
        texts = {k: self.typed(k, values, self.entry.get(k, {})) for k in ("text", "recall")}
        kept = {"code": values["code"] or self.entry.get("code")}
        return {key: values.get(key) for key in self.keys} | texts | kept
