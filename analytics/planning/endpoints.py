"""The forms of a plan's endpoints, and of the model that they share."""

import re
from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from pydantic import ValidationError

from analytics.endpoint import KEYS_OF, RESPONDERS, Endpoint
from analytics.planning.forms import Choices, Data, Part, PlanChoices, blank, one, sentence, some
from candor_base.editor.faults import validation_problems
from candor_base.editor.fields import Words

Options = Mapping[str, Words]

MEASURES: Options = {
    "mean": _("Difference in mean score"),
    "improved": _("Share who improved"),
    "worse": _("Share who got worse"),
    "deterioration": _("Time to deterioration"),
}
COVARIANCES: Options = {
    "unstructured": _("Unstructured"),
    "toeplitz": _("Heterogeneous Toeplitz"),
    "ar1-heterogeneous": _("Heterogeneous AR(1)"),
    "ar1": _("AR(1)"),
    "symmetry": _("Compound symmetry"),
}
IMPUTATIONS: Options = {
    "": _("Left to the model"),
    "at-random": _("Imputed: missing at random"),
    "jump-to-reference": _("Imputed: jump to reference"),
    "copy-reference": _("Imputed: copy reference"),
    "copy-increments": _("Imputed: copy increments"),
}
UNSCORED: Options = {"": _("Left out"), "as-failure": _("Not improved, or worse")}
LASTING: Options = {
    "first": _("The first time"),
    "confirmed": _("If the next score confirms it"),
    "definitive": _("If all later scores confirm it"),
}
DEATHS: Options = {
    "event": _("Counts as deterioration"),
    "censored": _("Censored at the last score"),
    "competing": _("Is a competing risk"),
}
MODELS: Options = {"mmrm": _("Repeated measures (MMRM)"), "random-intercept": _("Random intercept")}
MULTIPLICITY: Options = {"holm": _("Holm’s method"), "sequence": _("Fixed sequence, in order")}
APPENDICES: Options = {
    "": _("The usual scales"),
    "all": _("Every scale"),
    "some": _("The scales ticked below"),
}

OF_EVERY_MEASURE = ("code", "title", "scale", "measure", "confirmatory")
# Responders take one timepoint and have their own rule for gaps, so those keys have a second field.
OF_RESPONDERS = {"at": "at_one", "missing": "unscored"}


def _option(label: Words, options: Options, hint: Words = "") -> forms.Field:
    """Make a list of fixed options, of which the first is the default."""
    choices = list(options.items())
    return forms.ChoiceField(
        label=label, help_text=hint, choices=choices, initial=choices[0][0], required=False
    )


def fields_of(measure: Any) -> dict[str, str]:
    """Give the name of the field for each key that a measure takes."""
    renamed = OF_RESPONDERS if measure in RESPONDERS else {}
    return {key: renamed.get(key, key) for key in (*OF_EVERY_MEASURE, *KEYS_OF.get(measure, ()))}


class EndpointForm(Part):
    """The form of an endpoint. It has the fields of every measure, and reads only its own."""

    code = forms.CharField(label=_("Code"), help_text=_("One word, such as primary."))
    title = forms.CharField(
        label=_("Title"), help_text=_("Optional. Its heading in the report."), required=False
    )
    scale = one(_("Scale"), required=True)
    measure = forms.ChoiceField(label=_("Measure"), choices=list(MEASURES.items()), initial="mean")
    confirmatory = forms.BooleanField(
        label=_("Confirmatory"),
        help_text=_("Its p is corrected for multiple tests."),
        required=False,
    )
    at = some(_("Timepoints"), _("Tick several to compare their average."))
    at_one = one(_("Timepoint"))
    by = forms.FloatField(
        label=_("Meaningful change, in points"),
        help_text=_("If empty, the scale’s own is used."),
        required=False,
    )
    covariance = _option(_("Covariance"), {"": _("As in the model below"), **COVARIANCES})
    missing = _option(_("Missing scores"), IMPUTATIONS, _("Impute for a sensitivity analysis."))
    unscored = _option(
        _("Patients with no score then"),
        UNSCORED,
        _("Those who had died always count as not improved, or as worse."),
    )
    delta = forms.FloatField(
        label=_("Delta, in points"),
        help_text=_("Added to drop-outs’ imputed scores, except in the reference group."),
        required=False,
    )
    tipping = forms.BooleanField(
        label=_("Find the tipping point"),
        help_text=_("The delta at which p reaches 0.05."),
        required=False,
    )
    lasting = _option(_("A worse score counts"), LASTING)
    death = _option(_("Death before deterioration"), DEATHS)
    days = forms.CharField(
        label=_("Share deteriorated by day"),
        help_text=_("Optional. Days from baseline, such as 90, 180."),
        required=False,
    )

    def choices(self) -> Mapping[str, Choices]:
        later = self.offer.followed[1:]
        return {"scale": blank(self.offer.scales), "at": later, "at_one": blank(later)}

    @staticmethod
    def shown(stated: Any, offer: PlanChoices) -> Data:
        given: Data = stated | {"scale": offer.full_name(stated["scale"]), "stated": stated}
        given["days"] = ", ".join(map(str, stated["days"]))
        given |= {key: int(given[key]) for key in ("by", "delta") if _is_whole(given[key])}
        if stated["measure"] in RESPONDERS:
            given |= {"at_one": stated["at"][0], "unscored": stated["missing"], "missing": None}
        return given

    def own_fields(self) -> list[tuple[forms.BoundField, str]]:
        """List the fields that only some measures take, each with those measures."""
        return [
            (field, " ".join(m for m in KEYS_OF if field.name in fields_of(m).values()))
            for field in self
            if field.name in self.base_fields and field.name not in OF_EVERY_MEASURE
        ]

    def has_changed(self) -> bool:
        """Whether anything is typed. A new card that was only moved is still empty."""
        typed = set(self.changed_data) - {"ORDER", "measure", "lasting", "death"}
        return self.is_bound and bool(typed)

    def field_for(self, key: str) -> str:
        return fields_of(self.cleaned_data.get("measure")).get(key, key)

    def clean_days(self) -> list[int]:
        words = self.cleaned_data["days"].replace(",", " ").split()
        if not all(re.fullmatch(r"[1-9][0-9]{0,4}", word) for word in words):
            raise forms.ValidationError(_("Give whole numbers of days, such as 90, 180."))
        return list(dict.fromkeys(map(int, words)))

    def clean(self) -> Data:
        own = fields_of(self.cleaned_data.get("measure"))
        for name in self.base_fields.keys() - own.values():
            self.errors.pop(name, None)
        if "at" in own and own["at"] not in self.errors and not self.cleaned_data[own["at"]]:
            self.add_error(own["at"], gettext("Choose when the groups are compared."))
        try:
            if not self.errors:
                Endpoint.model_validate(self.stored())
        except ValidationError as error:
            for place, message in validation_problems(error, ()):
                self.add_error(own.get(str(place[0])) if place else None, sentence(message))
        return self.cleaned_data

    def stored(self) -> Data:
        """Return the endpoint as a plan holds it. What is unchanged stays as it was written."""
        given, was = self.cleaned_data, self.initial.get("stated", {})
        stated = {key: given[name] for key, name in fields_of(given["measure"]).items()}
        if isinstance(stated.get("at"), str):
            stated["at"] = [stated["at"]]
        stated["scale"] = self.scale_as_written()
        if was and set(stated.get("at", ())) == set(was["at"]):
            stated["at"] = was["at"]
        return {k: v for k, v in stated.items() if v is not False and v not in ("", None, [])}


class EndpointForms(forms.BaseFormSet):  # type: ignore[type-arg]
    def add_fields(self, form: forms.Form, index: int | None) -> None:
        super().add_fields(form, index)
        form.fields["ORDER"].label = _("Position")
        form.fields["DELETE"].label = _("Remove")

    def in_order(self) -> list[EndpointForm]:
        """List the cards by the positions typed, and those with none last."""

        def position(form: EndpointForm) -> tuple[bool, int]:
            typed = getattr(form, "cleaned_data", {}).get("ORDER")
            return typed is None, typed or 0

        return sorted(self.forms, key=position)


class ComparisonForm(Part):
    """The settings of the outcomes report, which every endpoint shares."""

    baseline = one(_("Baseline"), _("Earlier timepoints are only described."))
    covariance = _option(
        _("Covariance"), COVARIANCES, _("If it cannot be fitted, a simpler one is used and named.")
    )
    multiplicity = _option(
        _("Correction for multiple tests"),
        MULTIPLICITY,
        _("The confirmatory endpoints of all questionnaires are one family."),
    )
    model = _option(_("Model for exploratory results"), MODELS, _("Endpoints always use the MMRM."))
    covariates = some(_("Covariates"), _("Means and hazard ratios are adjusted for these."))
    detail = _option(
        _("Scales in the report’s appendix"),
        APPENDICES,
        _(
            "The usual scales are those of the endpoints, or all if no groups are compared or "
            "the questionnaire has five or fewer."
        ),
    )
    appendix = some(_("Scales to show in detail"), _("Tick none to leave the appendix out."))

    def choices(self) -> Mapping[str, Choices]:
        offer = self.offer
        return {
            "baseline": blank(offer.followed, gettext("The protocol’s baseline")),
            "covariates": [(name, label) for name, label in offer.facts if name != "arm"],
            "appendix": offer.scales,
        }

    @staticmethod
    def shown(plan: Data, offer: PlanChoices) -> Data:
        if not isinstance(stated := plan["appendix"], list):
            return plan | {"detail": stated, "appendix": []}
        ticked = [offer.full_name(name) for name in stated]
        return plan | {"detail": "some", "appendix": ticked, "stated": stated}

    def stored(self) -> Data:
        given = dict(self.cleaned_data)
        if (detail := given.pop("detail")) != "some":
            given["appendix"] = detail
        elif set(given["appendix"]) == set(self.initial["appendix"]):
            given["appendix"] = self.initial.get("stated", [])
        return given


def _is_whole(number: float | None) -> bool:
    return number is not None and number == int(number)
