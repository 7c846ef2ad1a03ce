"""The settings of the simulator: each study's patients, and how each instrument is answered.

`Burden` is how unwell a patient is, in standard deviations between patients. Higher is worse.
"""

from functools import cache
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from candor_base.definitions import Definition, Part
from studies.parts import SiteEntry
from studies.protocol import ENROLLED

FOLDER = Path(__file__).with_name("scenarios")
GENERAL = "general"
"""The course of every domain that has none of its own."""

Burden = float
Share = Annotated[float, Field(ge=0, le=1)]
Weights = dict[str, float]


class Measure(Part):
    """How one scale, or one item outside any scale, is answered."""

    # What the scale shows among patients whose burden is `at`, in its own units.
    mean: float
    sd: float | None = None
    at: Burden = 0
    # Cronbach's alpha; for a single item, its reliability.
    alpha: Share = 0.8
    # Scales that name the same domain rise and fall together. The default is the scale's code.
    domain: str | None = None
    # The domain's correlation with how the patient is in general.
    link: float = Field(default=0.75, ge=-1, le=1)
    # How far it moves with each unit of burden from treatment, stage and the like.
    response: float = 1
    # The share of its variance that is new at every visit, as for symptoms that come and go.
    fickle: Share = 0
    # Whether it is spared the ups and downs from one visit to the next, as weight is.
    steady: bool = False


class Measures(Definition):
    instruments: dict[str, dict[str, Measure]]


class Memory(Part):
    """How stable patients are over time, which sets the agreement at a retest."""

    # The share of the differences between patients that never fades, and how fast the rest does.
    lasting: Share
    days: float = Field(gt=0)
    # The share of an item's own variance that is the patient's way of answering it, not chance.
    habit: Share


class Gaps(Part):
    """The chance that an item is skipped, a later visit is missed, and a patient leaves early."""

    item: Share
    visit: Share
    leaving: Share


class Noted(Part):
    """A characteristic that staff copy from an item. Its choices follow the item's options."""

    instrument: str
    item: str
    take: Literal["first", "highest"]


class Pathway(Part):
    """Patients who are treated alike."""

    patients: int
    arm: str = ""
    cohorts: tuple[str, ...] = ()
    shares: dict[str, Weights] = {}
    # The fewest and most days from enrolment to each event.
    events: dict[str, tuple[int, int]] = {}
    # For each domain, the burden so many days after the event `since`.
    since: str = ENROLLED
    course: dict[str, dict[int, Burden]] = {GENERAL: {0: 0}}


class Scenario(Definition):
    sites: tuple[SiteEntry, ...]
    languages: Weights
    mode: Literal["tablet", "interview"] = "tablet"
    # How long ago the study opened.
    recruiting_days: int
    # Mean and SD.
    age: tuple[float, float]
    # For each characteristic, how common each choice is, and the burden that it brings.
    shares: dict[str, Weights]
    effects: dict[str, dict[str, Burden]] = {}
    noted: dict[str, Noted] = {}
    memory: Memory
    # How much patients differ in how hard treatment hits them, as a share of the course.
    susceptibility: float = 0.25
    gaps: Gaps
    seconds_an_item: float = 7
    pathways: tuple[Pathway, ...]


@cache
def scenario_of(study: str) -> Scenario:
    return Scenario.from_file(FOLDER / f"{study}.yaml")


@cache
def measures() -> dict[str, dict[str, Measure]]:
    return Measures.from_file(FOLDER / "measures.yaml").instruments
