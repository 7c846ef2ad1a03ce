from django.apps import AppConfig


class Config(AppConfig):
    name = "config"

    def ready(self) -> None:
        """Every process that can queue a task must know the broker."""
        import config.celery  # noqa: F401
