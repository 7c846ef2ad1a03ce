from patients.models.people import Event, Identity, Patient
from patients.models.responses import Response
from patients.models.sittings import HeldAnswers, Sitting, Tablet
from patients.models.visits import Visit

__all__ = ["Event", "HeldAnswers", "Identity", "Patient", "Response", "Sitting", "Tablet", "Visit"]
