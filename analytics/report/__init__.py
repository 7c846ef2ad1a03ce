"""Reports: one description of what to say, and a renderer for each format."""
