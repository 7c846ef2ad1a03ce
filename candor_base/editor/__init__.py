"""The shared base of the questionnaire and protocol editors: tabs, rows, forms and faults."""
