"""The instrument editor's tabs, and the lists of rows on them."""

from candor_base.editor.editor import Listing, Tab
from questionnaires.editor.forms.about import AboutForm, ItemForm
from questionnaires.editor.forms.answers import AnswersForm
from questionnaires.editor.forms.scale import ScaleForm
from questionnaires.editor.forms.translation import LanguageForm, TranslationForm

LISTINGS = {
    "responses": Listing(
        "Answers",
        "kind of answer",
        AnswersForm,
        "Sets of options, sliders, numbers and free text. Many items may share one.",
        {"kind": "options"},
        own_keys=("id", "code"),
    ),
    "items": Listing(
        "Items",
        "item",
        ItemForm,
        "In the order in which they are asked.",
        own_keys=("id", "code", "text", "topic"),
    ),
    "scales": Listing(
        "Scales",
        "scale",
        ScaleForm,
        "The scores, in the order in which they are reported.",
        {"score": "mean"},
        own_keys=("id", "code", "title"),
    ),
    "languages": Listing(
        "Languages", "language", LanguageForm, "Patients are offered those that have every text."
    ),
}
TABS = {
    "about": Tab("About", AboutForm.keys, AboutForm),
    "answers": Tab("Answers", ("responses",)),
    "items": Tab("Items", ("items",)),
    "scales": Tab("Scales", ("scales",)),
    "languages": Tab("Languages", ("languages",)),
    "translation": Tab(
        "Translation", (), TranslationForm, "Everything that a patient reads, beside its source."
    ),
    "file": Tab("Files", hint="The same draft as YAML, and its wording as a sheet."),
}
