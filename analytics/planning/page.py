"""The plan's page: its forms, filled from a plan or a post, and the plan that they give."""

from contextlib import suppress
from functools import cached_property
from typing import Any

from django import forms
from django.http import QueryDict
from pydantic import ValidationError

from analytics.planning import changing
from analytics.planning.endpoints import ComparisonForm, EndpointForm, EndpointForms
from analytics.planning.forms import CutoffsForm, Data, PlanChoices, SettingsForm, sentence
from analytics.planning.history import History
from analytics.planning.misfits.endpoints import compared_groups
from analytics.planning.plan import StudyPlan, current_plan
from analytics.planning.rows import HypothesisForm, PairForm
from analytics.report.front_matter import LastChange
from candor_base.refusal import Refusal
from candor_base.yaml import Place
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
        self.study, self.ends, self.history = study, offer.ends, History(study)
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
        # The page of release 0.1.0 has neither of these forms, and its post keeps their keys.
        newer = posted if posted and "endpoints-TOTAL_FORMS" in posted else None
        shared = ComparisonForm.shown(plan, offer)
        self.comparison = ComparisonForm(newer, initial=shared, offer=offer)
        cards: Any = forms.formset_factory(
            EndpointForm, EndpointForms, can_order=True, can_delete=True, max_num=MOST_ROWS
        )
        self.endpoints: EndpointForms = cards(
            newer,
            initial=[EndpointForm.shown(each, offer) for each in plan["endpoints"]],
            prefix="endpoints",
            form_kwargs={"offer": offer},
        )

    @property
    def groups(self) -> list[str]:
        return compared_groups(self.plan, self.study)

    @cached_property
    def cards(self) -> list[tuple[EndpointForm, LastChange | None]]:
        """Each endpoint's form, with the last change of the endpoint as it is stored."""
        changes = self.history.last_changes()
        return [(f, changes.get(f.initial.get("code", ""))) for f in self.endpoints.in_order()]

    def is_valid(self) -> bool:
        """Check each form, and then the plan that they give. Mark each fault at its field."""
        parts: list[Any] = [self.settings, self.cutoffs, *self.rows.values()]
        parts += [self.comparison, self.endpoints] * self.endpoints.is_bound
        if not all([part.is_valid() for part in parts]):  # noqa: C419  # so that each shows its faults
            return False
        try:
            plan = StudyPlan.model_validate(self.given)
        except ValidationError:
            return True  # no field is at fault, and saving says what is
        problems = dict.fromkeys([*plan.problems(), *plan.misfits(self.study)])
        marks = [(*self._field_at(place), sentence(message)) for place, message in problems]
        for form, name, message in marks:
            form.add_error(name, message)
        return not marks

    @property
    def given(self) -> Data:
        """The plan as posted. Keys that the form does not ask for are kept."""
        held = self.plan.to_data()
        given = held | self.settings.cleaned_data
        if self.comparison.is_bound:
            given |= self.comparison.stored()
        for key, value in given.items():
            if _are_ticks(key, value) and set(value) == set(held.get(key, ())):
                given[key] = held.get(key, [])  # a browser posts ticks in the page's order
        given |= {key: [row.stored() for row in rows] for key, rows in self._kept.items()}
        given |= {"cutoffs": self.cutoffs.cleaned_data, "seen": None}
        if self.plan.main is None and given["main"] == self.study.protocol.instruments[0]:
            del given["main"]  # the list has no empty choice, and shows the default
        stated = {key: value for key, value in given.items() if value not in ("", None)}
        is_pooled = self.settings.data.get("compare", self.plan.compare) in ("", None)
        return stated | ({"compare": None} if is_pooled else {})

    @cached_property
    def _kept(self) -> dict[str, list[Any]]:
        """The rows that are filled in and not removed, by the key that they are stored under."""
        rows: dict[str, Any] = dict(self.rows)
        if self.endpoints.is_bound:
            rows["endpoints"] = self.endpoints.in_order()
        return {
            key: [row for row in each if row.cleaned_data and not row.cleaned_data["DELETE"]]
            for key, each in rows.items()
        }

    def _field_at(self, place: Place) -> tuple[forms.BaseForm, str | None]:
        """Find the form and the field for a place in the plan. With no field, it is the form's."""
        match place:
            case (str(key), int(position), *rest) if key in self._kept:
                row, name = self._kept[key][position], str(rest[0]) if rest else ""
                if isinstance(row, EndpointForm):
                    name = row.field_for(name or "code")
                return row, name if name in row.fields else None
        name = SettingsForm.PAIRED.get(str(place[0]), (str(place[0]),))[-1]
        if self.comparison.is_bound and name in self.comparison.fields:
            return self.comparison, name
        return self.settings, name if name in self.settings.fields else None


def _are_ticks(key: str, value: Any) -> bool:
    field = SettingsForm.base_fields.get(key) or ComparisonForm.base_fields.get(key)
    return isinstance(field, forms.MultipleChoiceField) and isinstance(value, list)


def _readable(plan: Data) -> StudyPlan:
    """Keep only a plan's valid keys, so that an invalid plan can still be edited."""
    with suppress(ValidationError):
        return StudyPlan.model_validate(plan)
    sound: Data = {}
    for key, value in plan.items():
        with suppress(Refusal):
            StudyPlan.from_data(sound | {key: value}, name="")
            sound[key] = value
    return StudyPlan.model_validate(sound)
