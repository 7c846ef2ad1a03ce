"""Changing what a study's reports say: its plan, and whether it is blinded."""

import hashlib
import json
from typing import Any

from django.db import transaction

from accounts import audit
from analytics.planning.plan import StudyPlan, current_plan
from candor_base.definitions import name_place
from candor_base.refusal import Fault, Refusal
from studies.models import Study

OVERTAKEN = (
    "A colleague has changed the plan since you opened it, and yours was not saved. "
    "Open this page in another tab to read theirs, or save again to replace it."
)


def edition(study: Study) -> str:
    return hashlib.sha256(json.dumps(study.plan, sort_keys=True).encode()).hexdigest()


def check(study: Study, plan: dict[str, Any], *, name: str) -> None:
    """Refuse a plan that is invalid, or cannot run in this study."""
    if misfits := list(StudyPlan.from_data(plan, name=name).misfits(study)):
        once = dict.fromkeys((name_place(at[:2], plan, {}), message) for at, message in misfits)
        faults = [Fault(*each) for each in once]
        raise Refusal(f"{name} does not fit the study:", faults)


def check_first_plan(study: Study) -> None:
    check(study, study.plan, name="The protocol's analysis plan")


def plan_problem(study: Study) -> str:
    """Return what is wrong with the plan in use, as after an amendment, or "" if nothing is."""
    try:
        check(study, current_plan(study), name="The analysis plan")
    except Refusal as refusal:
        return str(refusal)
    return ""


@transaction.atomic
def set_plan(*, study: Study, plan: dict[str, Any], seen: str, by: audit.Actor) -> None:
    """Save a study's plan. `seen` is the edition that the user started from."""
    study = Study.objects.select_for_update(no_key=True).get(pk=study.pk)
    if seen != edition(study):
        raise Refusal(OVERTAKEN)
    check(study, plan, name="The plan")
    before, study.plan = current_plan(study), plan
    study.save(update_fields=["plan"])
    audit.record(by, "plan changed", study, before=before, after=plan)
    study.mark_changed()


@transaction.atomic
def set_blinding(*, study: Study, blinded: bool, reason: str, by: audit.Actor) -> None:
    if not Study.objects.filter(pk=study.pk, blinded=not blinded).update(blinded=blinded):
        raise Refusal(f"The study is {'blinded' if blinded else 'unblinded'} already.")
    study.blinded = blinded
    audit.record(by, "study blinded" if blinded else "study unblinded", study, reason=reason)
    study.mark_changed()
