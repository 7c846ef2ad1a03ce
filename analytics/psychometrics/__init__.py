"""The statistics of a validation study, one module an analysis. See docs/statistics.md."""
