"""Other systems: imports and exports."""

import candor_base.old_paths  # noqa: F401
