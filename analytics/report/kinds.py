"""The reports that can be written on a dataset."""

from collections.abc import Callable
from typing import NamedTuple

from analytics.dataset import Dataset
from analytics.outcomes import engine as outcomes_engine
from analytics.plan import Plan
from analytics.psychometrics import engine as validation_engine
from analytics.report import outcomes, validation
from analytics.report.document import Document
from analytics.report.front_matter import About
from analytics.results import Results


class Report(NamedTuple):
    analyse: Callable[[Dataset, Plan], Results]
    describe: Callable[[Dataset, Plan, Results, About], Document]


REPORTS = {
    "validation": Report(validation_engine.analyse, validation.describe),
    "outcomes": Report(outcomes_engine.analyse, outcomes.describe),
}
