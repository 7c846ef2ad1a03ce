"""Pages of results. They show what the workers stored, and compute nothing."""
