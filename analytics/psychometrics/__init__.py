"""The statistics of a validation study, with a module per analysis. See docs/statistics.md."""
