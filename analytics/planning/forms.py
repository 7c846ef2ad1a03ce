"""The forms of a study's plan. They only ask for its keys: `StudyPlan` validates them."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from pydantic import ValidationError

from analytics.plan import Cutoffs
from analytics.planning import variables
from candor_base.editor.faults import as_sentences
from candor_base.editor.fields import Words
from questionnaires import conditions
from studies.models import Study

Data = dict[str, Any]
Choices = list[tuple[str, str]]

CUTOFFS: dict[str, Words] = {
    "alpha": "Alpha, at least",
    "icc": "ICC or kappa, at least",
    "item_total": "Item–total correlation, over",
    "item_domain": "Item with its own domain, at least",
    "loading": "Loading, over",
    "cfi": "CFI or TLI, over",
    "rmsea": "RMSEA, under",
    "srmr": "SRMR, under",
    "mean_square_low": "Rasch infit and outfit, from",
    "mean_square_high": "Rasch infit and outfit, to",
    "floor_ceiling_pct": _("Floor or ceiling of a score, % at most"),
    "item_floor_ceiling_pct": _("Floor or ceiling of an item, % at most"),
    "missing_pct": "An item’s answers missing, % under",
    "minutes": "Minutes to answer, at most",
    "hypotheses_pct": "Hypotheses met, % at least",
    "small_change": _("A change is small if under"),
    "large_change": _("A change is large if at least"),
    "anchor_step": _("An anchor’s change is large if at least"),
}


class PlanChoices:
    """The timepoints, scales and variables that a study's plan can name."""

    def __init__(self, study: Study) -> None:
        known, scales = variables.variables_of(study), variables.of_scales(study)
        self.instruments = [(c, v.instrument.name) for c, v in study.version_of.items()]
        self.timepoints = [(code, o.title) for code, o in study.protocol.occasions.items()]
        self.followed = [each for each in self.timepoints if each[0] not in study.protocol.retests]
        self.full_name = partial(variables.full_name, study)
        self.scales = [(name, scale.label) for name, scale in scales.items()]
        self.facts = [(name, fact.label) for name, fact in variables.of_patients(study).items()]
        self.groupings = [(name, v.label) for name, v in known.items() if v.levels]
        self.fixed_groupings = [each for each in self.groupings if each in self.facts]
        self.measures = [(n, v.label) for n, v in known.items() if variables.is_numeric(v)]
        self.questions = [each for each in self.groupings if each in self.scales]
        # What a hypothesis of each kind may go from and to.
        self.ends = {
            f"group:{name}": list(known[name].levels.items()) for name, _ in self.groupings
        }
        self.ends["change:"] = self.timepoints


class Part(forms.Form):
    use_required_attribute = False

    def __init__(self, *args: Any, offer: PlanChoices, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.offer = offer
        for name, choices in self.choices().items():
            self._fill(name, choices)

    def choices(self) -> Mapping[str, Choices]:
        return {}

    def scale_as_written(self) -> str:
        """Return a row's scale. One that is unchanged keeps the bare code that the plan gave it."""
        is_unchanged = self.cleaned_data["scale"] == self.initial.get("scale")
        return str((self.initial["stated"] if is_unchanged else self.cleaned_data)["scale"])

    def _fill(self, name: str, choices: Choices) -> None:
        """Set a field's choices. Keep a value that the study lacks, so that it can be removed."""
        field, held = self.fields[name], self.initial.get(name) or []
        strays = [v for v in ([held] if isinstance(held, str) else held) if v not in dict(choices)]
        field.choices = [*choices, *((value, value) for value in strays)]  # type: ignore[attr-defined]


def one(label: Words, hint: Words = "", *, required: bool = False) -> forms.Field:
    return forms.ChoiceField(label=label, help_text=hint, required=required)


def some(label: Words, hint: Words = "") -> forms.Field:
    widget = forms.CheckboxSelectMultiple({"class": "ticks"})
    return forms.MultipleChoiceField(label=label, help_text=hint, required=False, widget=widget)


def blank(choices: Iterable[tuple[str, str]], words: str = "") -> Choices:
    return [("", words), *choices]


def sentence(message: str) -> str:
    """Word a plan's fault for the field that it is shown at."""
    reworded = message.replace("it needs `by`, ", "this needs ")
    if reworded.startswith(("this ", "nobody ", "endpoints ")):
        reworded = reworded[0].upper() + reworded[1:]
    return as_sentences([((), reworded)], {})[0][1]


class SettingsForm(Part):
    seen = forms.CharField(widget=forms.HiddenInput)
    main = one("Main questionnaire", _("“Factors to extract” applies only to this questionnaire."))
    compare = one("Outcomes are compared by")
    characteristics = some("Characteristics that describe the patients")
    groups = some("Known groups", "Scores are compared between the levels of each.")
    comparators = some("Correlate scores with", "At each timepoint, and on peak and AUC.")
    anchors = some(
        "Clinical anchors",
        _("Change in scores is compared with how far these moved from baseline to their peak."),
    )
    anchor_questions = some("Anchor questions", "Mean scores are shown for each answer.")
    structure_at = one(_("Timepoint for structure and verdicts"))
    where = forms.CharField(
        label="Only among patients with",
        help_text='A condition, such as who-mucositis.who_grade >= 1 or arm = "A".',
        required=False,
    )
    factors = forms.IntegerField(
        label="Factors to extract",
        help_text=_("Leave it empty to let the data decide."),
        required=False,
        min_value=1,
    )
    above = one("Multitrait matrix: above at")
    below = one("Below the diagonal at")
    first_day = forms.FloatField(label="Peak and AUC from day", required=False)
    last_day = forms.FloatField(
        label="To day", help_text="Day 0 is the first answer.", required=False
    )
    pool_stand_in = forms.BooleanField(
        label="Pool answers to placeholder text with answers to the published wording",
        required=False,
    )
    PAIRED = {"multitrait_at": ("above", "below"), "period": ("first_day", "last_day")}

    def choices(self) -> Mapping[str, Choices]:
        offer, fixed = self.offer, dict(self.offer.fixed_groupings)
        # With no arms, the default of comparing them compares nothing.
        nothing = "" if "arm" in fixed or self.initial.get("compare") is None else "arm"
        return {
            "main": offer.instruments,
            "compare": [(nothing, gettext("Nothing")), *fixed.items()],
            "characteristics": offer.facts,
            "groups": offer.groupings,
            "comparators": offer.measures,
            "anchors": offer.questions,
            "anchor_questions": offer.questions,
            "structure_at": blank(offer.timepoints, "The first timepoint"),
            "above": blank(offer.timepoints, "The first timepoint"),
            "below": blank(offer.timepoints, "The next"),
        }

    @classmethod
    def shown(cls, plan: Data) -> Data:
        return plan | {
            name: value
            for key, names in cls.PAIRED.items()
            for name, value in zip(names, plan.get(key) or (), strict=False)
        }

    def clean_where(self) -> str:
        source: str = self.cleaned_data["where"]
        try:
            if source:
                conditions.parse(source)
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None
        return source

    def clean(self) -> Data:
        given = self.cleaned_data
        for key, names in self.PAIRED.items():
            pair = [given.pop(name, None) for name in names]
            lacking = [n for n, value in zip(names, pair, strict=True) if value in ("", None)]
            if len(lacking) == 1 and lacking[0] not in self.errors:
                self.add_error(lacking[0], "Give both, or neither.")
            given[key] = None if lacking else pair
        return given


class CutoffsForm(Part):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, label in CUTOFFS.items():
            self.fields[name] = forms.FloatField(label=label)

    def clean(self) -> Data:
        try:
            return Cutoffs(**self.cleaned_data).model_dump(exclude_defaults=True)
        except ValidationError as error:
            for fault in error.errors():
                self.add_error(str(fault["loc"][0]), fault["msg"].replace("Input", "This") + ".")
        return self.cleaned_data
