"""What the answers mean: psychometrics, charts and reports."""

import candor_base.old_paths  # noqa: F401
