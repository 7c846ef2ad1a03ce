"""Django's wiring: settings, URLs, middleware and the Celery app."""

import candor_base.old_paths  # noqa: F401
