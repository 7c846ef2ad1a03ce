"""Staff sign-in and the audit trail."""

import candor_base.old_paths  # noqa: F401
