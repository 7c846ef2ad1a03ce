"""A study's patients: who they are, and on which days they answered and were treated."""

from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from analytics.planning.variables import PHASES
from patients.models import Event
from studies.models import Study

FIELDS = ["code", "arm", "site", "cohorts", "characteristics"]


class StudyPatients:
    """A study's patients as frames, indexed by participant ID. A blinded study's have no arm."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self._patients = pd.DataFrame(list(study.patients.values_list(*FIELDS)), columns=FIELDS)
        self._patients = self._patients.set_index("code")
        self._sites = {site.pk: site for site in study.sites.all()}

    @cached_property
    def facts(self) -> pd.DataFrame:
        """`arm`, `site` and each characteristic, as text or floats, with NaN for none."""
        patients, protocol = self._patients, self.study.protocol
        found: dict[str, pd.Series[Any]] = {}
        if self.study.open_arms:
            found["arm"] = patients["arm"].where(patients["arm"] != "")
        found["site"] = patients["site"].map({pk: site.code for pk, site in self._sites.items()})
        for each in protocol.characteristics:
            values = [known.get(each.code) for known in patients["characteristics"]]
            found[each.code] = pd.Series(values, patients.index, "str" if each.choices else float)
        return pd.DataFrame(found, patients.index)

    @property
    def cohorts(self) -> pd.DataFrame:
        held = self._patients["cohorts"]
        members = {
            c.label: [c.code in codes for codes in held] for c in self.study.protocol.cohorts
        }
        return pd.DataFrame(members, held.index, dtype=bool)

    def days(self, responses: pd.DataFrame) -> "pd.Series[pd.Timestamp]":
        """Return the date of each response at its patient's site."""
        moments = pd.to_datetime(responses["answered_at"], utc=True)
        sites = responses["patient"].map(self._patients["site"])
        days = pd.Series(pd.NaT, responses.index, "datetime64[s]")
        for pk, site in self._sites.items():
            local = moments[sites == pk].dt.tz_convert(site.time_zone)
            days[local.index] = local.dt.tz_localize(None).dt.normalize().astype(days.dtype)
        return days

    def phases(self, responses: pd.DataFrame) -> "pd.Series[Any]":
        """Return each response's phase of treatment. Treatment with no end date is ongoing."""
        day = self.days(responses)
        start, end = (
            self._event(name).reindex(responses["patient"]).set_axis(responses.index)
            for name in self.study.protocol.treatment or ("", "")
        )
        before, during, after = PHASES
        phases = np.select([day < start, day > end], [before, after], during)
        return pd.Series(phases, responses.index).where(day.notna() & start.notna())

    def _event(self, name: str) -> "pd.Series[pd.Timestamp]":
        events = Event.objects.filter(patient__study=self.study, name=name)
        return pd.Series(dict(events.values_list("patient__code", "day")), dtype="datetime64[s]")
