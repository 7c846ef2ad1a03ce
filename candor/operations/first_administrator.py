"""The link that a new server prints, for making its first administrator."""

from django.conf import settings
from django.db import connection
from django.urls import reverse

from accounts.invitations import invite_first_administrator


def first_link(address: str) -> list[str]:
    """Return the lines to print with the link, or none if there is an administrator already."""
    token = invite_first_administrator()
    connection.close()
    if token is None:
        return []
    # With an https address, cookies are sent to no other.
    where = settings.PUBLIC_URL if settings.PUBLIC_URL.startswith("https://") else address
    link = where + reverse("join", args=[token])
    return ["", "Open this link to make the first administrator. It works once:", f"  {link}"]
