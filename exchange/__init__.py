"""Other systems: imports and exports."""
