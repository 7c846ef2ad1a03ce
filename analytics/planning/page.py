"""The plan's page: its forms, filled from a plan or a post, and the plan that they give."""

from contextlib import suppress
from typing import Any

from django import forms
from django.http import QueryDict

from analytics.planning import changing
from analytics.planning.forms import CutoffsForm, Data, PlanChoices, SettingsForm
from analytics.planning.plan import StudyPlan, current_plan
from analytics.planning.rows import HypothesisForm, PairForm
from candor_base.refusal import Refusal
from studies.models import Study

MOST_ROWS = 200
ROWS: dict[str, type[PairForm | HypothesisForm]] = {
    "retest": PairForm,
    "change": PairForm,
    "hypotheses": HypothesisForm,
}


class PlanPage:
    def __init__(self, study: Study, posted: QueryDict | None) -> None:
        offer, self.plan = PlanChoices(study), _readable(current_plan(study))
        self.ends = offer.ends
        plan = self.plan.model_dump(mode="json")
        initial = SettingsForm.shown(plan) | {"seen": changing.edition(study)}
        self.settings = SettingsForm(posted, initial=initial, offer=offer)
        self.cutoffs = CutoffsForm(posted, initial=plan["cutoffs"], prefix="cutoff", offer=offer)
        self.rows: dict[str, forms.BaseFormSet[Any]] = {
            key: forms.formset_factory(form, can_delete=True, max_num=MOST_ROWS)(
                posted,
                initial=[form.shown(row, offer) for row in plan[key]],
                prefix=key,
                form_kwargs={"offer": offer},
            )
            for key, form in ROWS.items()
        }

    def is_valid(self) -> bool:
        parts: list[Any] = [self.settings, self.cutoffs, *self.rows.values()]
        return all([part.is_valid() for part in parts])  # noqa: C419  # so that each shows its faults

    @property
    def given(self) -> Data:
        """The plan as posted. Keys that the form does not ask for are kept."""
        given = self.plan.to_data() | self.settings.cleaned_data
        for key, rows in self.rows.items():
            kept = (row for row in rows if row.cleaned_data and not row.cleaned_data["DELETE"])
            given[key] = [row.stored() for row in kept]
        given |= {"cutoffs": self.cutoffs.cleaned_data, "seen": None}
        return {key: value for key, value in given.items() if value not in ("", None)}


def _readable(plan: Data) -> StudyPlan:
    """Keep only a plan's valid keys, so that an invalid plan can still be edited."""
    sound: Data = {}
    for key, value in plan.items():
        with suppress(Refusal):
            StudyPlan.from_data(sound | {key: value}, name="")
            sound[key] = value
    return StudyPlan.model_validate(sound)
