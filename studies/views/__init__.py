"""The pages of studies and of the questionnaire library."""
