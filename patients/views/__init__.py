"""The staff pages about patients."""
