"""Starting Django for a command that needs the database."""

import os


def start_django() -> None:
    import django

    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    django.setup()


def open_database() -> None:
    """Start Django, and bring the database up to this release."""
    start_django()

    from candor.operations import schema

    schema.upgrade()
