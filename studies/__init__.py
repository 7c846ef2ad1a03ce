"""Who asks and when: protocols, sites, arms, timepoints and roles."""

import candor_base.old_paths  # noqa: F401
