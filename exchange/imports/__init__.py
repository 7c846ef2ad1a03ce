"""Importing answers that were collected elsewhere. See docs/files.md."""
