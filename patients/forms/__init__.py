"""The forms on staff pages."""
