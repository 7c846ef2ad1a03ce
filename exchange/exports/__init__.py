"""A study's data as files. See docs/exports.md."""
