from django.apps import AppConfig


class Config(AppConfig):
    name = "config"

    def ready(self) -> None:
        """Load the Celery app, so that this process can queue tasks."""
        import config.celery  # noqa: F401
