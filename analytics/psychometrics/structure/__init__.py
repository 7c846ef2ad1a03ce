"""Factor analysis and the Rasch model, on the baseline rows. See docs/statistics.md."""
