"""Responses, patients and other instruments' scores, put together as one dataset."""

from dataclasses import replace
from typing import Any

import pandas as pd

from analytics.dataset import COMPLETED, MISSED, Dataset
from analytics.planning.plan import StudyPlan
from analytics.planning.variables import PHASE, variables_of
from analytics.records.attendance import attendance
from analytics.records.deaths import cautions, days_of_death
from analytics.records.patients import StudyPatients
from analytics.records.pool import Pool
from patients.day_counts import DayCounts, Timing, baseline_of
from patients.models import Response
from studies.parts import in_words

SELF_TIMED = (Response.Mode.TABLET, Response.Mode.OWN_DEVICE, Response.Mode.INTERVIEW)


def dataset_of(pool: Pool, plan: StudyPlan) -> Dataset:
    # Patients are read after their responses, so that no response lacks its patient.
    study, used, patients = pool.study, pool.used, StudyPatients(pool.study)
    facts = patients.facts.reindex(used["patient"]).set_axis(used.index)
    baseline = plan.baseline if plan.baseline in pool.timepoints else None
    baseline = baseline or baseline_of(study, pool.instrument.code)
    timings = _timings(pool, patients)
    counts = DayCounts(study, baseline, timings)
    rows = pool.dataset.rows.join(facts.filter(["arm"]).fillna("")).assign(
        day=pd.Series([counts.day(t.patient, t.on, t.day) for t in timings], used.index, float),
        seconds=used["seconds"].astype(float).where(used["mode"].isin(SELF_TIMED)),
        helped=used["had_help"].astype(float).where(used["mode"] != Response.Mode.IMPORT),
    )
    forms, everyone = attendance(pool, counts), list(study.patients.order_by("pk"))
    deaths = days_of_death(everyone, counts)
    compared = patients.facts.filter(list({"arm", plan.compare or "arm"} - set(forms.columns)))
    forms = forms.join(compared.fillna({"arm": ""}), on="patient")
    due = forms["timepoint"][forms["state"].isin([COMPLETED, MISSED])].value_counts()
    timepoints = dict.fromkeys([*study.protocol.occasions, *pool.timepoints, *due.index])
    analysed = patients.facts.index.isin(used["patient"])
    return replace(
        pool.dataset,
        rows=rows,
        variables=facts.assign(**_varying(pool, plan, patients)),
        described=variables_of(study),
        titles={t: o.title if (o := study.occasion(t)) else in_words(t) for t in timepoints},
        characteristics=patients.facts[analysed].filter(plan.characteristics),
        cohorts=patients.cohorts[analysed],
        expected={timepoint: int(due[timepoint]) for timepoint in timepoints if timepoint in due},
        attendance=forms,
        baseline=baseline,
        deaths=deaths,
        notes=tuple(cautions(everyone, deaths, rows)),
    )


def _timings(pool: Pool, patients: StudyPatients) -> list[Timing]:
    used = pool.used
    dates = [None if pd.isna(on) else on for on in patients.days(used).dt.date]
    days = [None if pd.isna(day) else float(day) for day in used["day"]]
    is_answered = pool.dataset.answers.notna().any(axis=1)
    return list(map(Timing, used["patient"], used["timepoint"], dates, days, is_answered))


def _varying(pool: Pool, plan: StudyPlan, patients: StudyPatients) -> dict[str, "pd.Series[Any]"]:
    study, named = pool.study, {name for _, name in plan.named_variables()}
    found: dict[str, pd.Series[Any]] = {}
    if PHASE in named and PHASE not in patients.facts:
        found[PHASE] = patients.phases(pool.used)
    for code, version in study.version_of.items():
        names = {f"{code}.{scale}": scale for scale in version.instrument.scale}
        if wanted := sorted(named & names.keys()):
            is_own = code == pool.instrument.code
            other = pool if is_own else Pool(study, code, with_stand_in=plan.pool_stand_in)
            scores = other.dataset.scores.reindex(pool.used.index)
            found |= {name: scores[names[name]] for name in wanted}
    return found
