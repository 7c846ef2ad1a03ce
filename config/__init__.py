"""Settings, URLs, the Celery app, the `candor` command and the demo."""
