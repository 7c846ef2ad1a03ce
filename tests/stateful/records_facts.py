"""The facts of a small study, as the Records test has entered them. Nothing here is derived."""

from dataclasses import dataclass, field
from datetime import date, datetime
from zoneinfo import ZoneInfo

ZONES = {"auckland": "Pacific/Auckland", "la": "America/Los_Angeles"}
"""Their dates differ for most of the day, and each changes its clocks during a history."""
MOUTH, WEIGHT = "mouth", "body-weight"
WEEKS = ("week-1", "week-2", "week-3")
TIMEPOINTS = ("baseline", "retest", *WEEKS, "after")


@dataclass(frozen=True)
class Plan:
    """What an amendment can change in the protocol."""

    baseline_opens: int = -3
    week_closes: int = 1
    weighs_weekly: bool = False
    has_after: bool = True
    most_pain: int = 80
    has_worsening_rule: bool = True

    def source(self):
        weekly = f"{MOUTH}, {WEIGHT}" if self.weighs_weekly else MOUTH
        after = f"""
  - {{code: after, phase: follow-up, anchor: treatment_end, at: 10 days, window: [-3, 3],
     instruments: [{MOUTH}]}}"""
        worsening = f"\n  - {{instrument: {MOUTH}, scale: total, worse_by: 1}}"
        return f"""
code: oral
title: The mouth in radiotherapy
languages: [en]
sites:
  - {{code: auckland, name: Auckland, time_zone: {ZONES["auckland"]}}}
  - {{code: la, name: Los Angeles, time_zone: {ZONES["la"]}}}
arms: [Photon, Proton]
events: [treatment_start, treatment_end]
timepoints:
  - {{code: baseline, phase: baseline, anchor: treatment_start, at: 0 days,
     window: [{self.baseline_opens}, 0], instruments: [{MOUTH}, {WEIGHT}]}}
  - {{code: retest, phase: follow-up, anchor: answered baseline, at: 3 days, window: [0, 2],
     instruments: [{MOUTH}]}}
  - {{code: week, phase: treatment, anchor: treatment_start, at: 1 week,
     window: [-1, {self.week_closes}], repeat: {{every: 1 week, times: 3, until: treatment_end}},
     instruments: [{weekly}]}}{after * self.has_after}
alerts:
  - {{instrument: {MOUTH}, item: pain, over: {self.most_pain}}}
  - {{instrument: {MOUTH}, scale: total, over: 2.2}}{worsening * self.has_worsening_rule}
"""


@dataclass(eq=False)
class Form:
    """A response. `key` is its key in the database."""

    key: int
    timepoint: str
    instrument: str
    answers: dict
    day: date
    status: str = "submitted"
    is_imported: bool = False


@dataclass(frozen=True)
class Reason:
    """Why a visit was missed, with the days of its window and the plan's number at that time."""

    because: str
    given_on: date
    days: list[date] | None
    plan: int


@dataclass(eq=False)
class Person:
    code: str
    site: str
    consent_on: date
    events: dict[str, date]
    confirmed: set[str]
    forms: list[Form] = field(default_factory=list)
    reasons: dict[str, Reason] = field(default_factory=dict)
    # The visits that asked for a weight when they were done.
    weighed_at: set[str] = field(default_factory=set)
    left_on: date | None = None
    left_because: str = ""

    def day(self, moment):
        return moment.astimezone(ZoneInfo(ZONES[self.site])).date()

    def standing(self):
        return [form for form in self.forms if form.status != "void"]

    def form(self, timepoint, instrument=MOUTH):
        at = (each for each in self.standing() if each.timepoint == timepoint)
        return next((each for each in at if each.instrument == instrument), None)


@dataclass
class Facts:
    now: datetime
    people: list[Person] = field(default_factory=list)
    plans: list[Plan] = field(default_factory=lambda: [Plan()])
    # When each plan but the last was replaced.
    amended_at: list[datetime] = field(default_factory=list)
    is_summed: bool = False

    @property
    def plan(self):
        return self.plans[-1]

    def today(self, person):
        return person.day(self.now)
