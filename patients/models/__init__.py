from patients.models.alerts import Alert
from patients.models.home import Link, Reminder
from patients.models.people import Event, Identity, Patient
from patients.models.rechecks import Recheck
from patients.models.rescoring import EarlierScores, Rescoring, RescoringBatch
from patients.models.responses import Response
from patients.models.sittings import HeldAnswers, Sitting, Tablet
from patients.models.visits import Visit

__all__ = [
    "Alert",
    "EarlierScores",
    "Event",
    "HeldAnswers",
    "Identity",
    "Link",
    "Patient",
    "Recheck",
    "Reminder",
    "Rescoring",
    "RescoringBatch",
    "Response",
    "Sitting",
    "Tablet",
    "Visit",
]
