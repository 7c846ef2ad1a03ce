"""Who asks and when: protocols, sites, arms, timepoints and roles."""
