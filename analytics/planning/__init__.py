"""A study's analysis plan: what it may name, its defaults, and its form."""
