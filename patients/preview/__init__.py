"""Staff trying a questionnaire or a draft on the patient's screens. Nothing is stored."""
