"""The figures of the outcomes report."""
