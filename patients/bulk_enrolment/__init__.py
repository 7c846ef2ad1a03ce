"""Enrolling many patients from a spreadsheet. See docs/files.md."""
