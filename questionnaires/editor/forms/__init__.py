"""The forms of the questionnaire editor."""
