"""What is asked: definitions, versions, wording and scoring."""

import candor_base.old_paths  # noqa: F401
