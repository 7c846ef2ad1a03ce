"""Candor beside its baselines. `python -m benchmarks` runs them; see docs/performance.md."""
