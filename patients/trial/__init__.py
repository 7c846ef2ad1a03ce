"""Staff trying an instrument or a draft on the patient's own screens. Nothing is stored."""
