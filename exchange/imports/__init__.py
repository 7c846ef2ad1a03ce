"""Answers that were collected elsewhere. See docs/files.md."""
