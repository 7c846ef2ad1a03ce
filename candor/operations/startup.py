"""Starting Django and the database. Commands import this before Django is set up."""

import os


def start_django() -> None:
    import django

    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    django.setup()


def open_database() -> None:
    start_django()

    from candor.operations import schema

    schema.upgrade()


def first_link(address: str) -> list[str]:
    """Return the lines to print with the first administrator's link, unless there is one."""
    from django.conf import settings
    from django.db import connection
    from django.urls import reverse

    from accounts.invitations import invite_first_administrator

    token = invite_first_administrator()
    connection.close()
    if token is None:
        return []
    # With an https address, cookies are sent to no other.
    where = settings.PUBLIC_URL if settings.PUBLIC_URL.startswith("https://") else address
    link = where + reverse("join", args=[token])
    return ["", "Open this link to make the first administrator. It works once:", f"  {link}"]
