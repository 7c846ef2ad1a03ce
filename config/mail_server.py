"""Django's mail settings, from one address."""

from typing import Any
from urllib.parse import unquote, urlsplit

from candor_base.refusal import Refusal

PORTS = {"smtp": 25, "smtp+starttls": 587, "smtps": 465}


def parse(url: str) -> dict[str, Any]:
    """Return the settings for an SMTP URL. With none, mail stays in the outbox."""
    try:
        parts = urlsplit(url or "smtp://")
        port = parts.port or PORTS[parts.scheme]
        if parts.scheme not in PORTS or (url and not parts.hostname):
            raise ValueError(url)
    except (KeyError, ValueError):
        raise Refusal(
            "CANDOR_SMTP_URL should look like smtp+starttls://user:password@mail.example.org. "
            f"It may begin with {', '.join(PORTS)}."
        ) from None
    return {
        "EMAIL_HOST": parts.hostname or "",
        "EMAIL_PORT": port,
        "EMAIL_HOST_USER": unquote(parts.username or ""),
        "EMAIL_HOST_PASSWORD": unquote(parts.password or ""),
        "EMAIL_USE_TLS": parts.scheme == "smtp+starttls",
        "EMAIL_USE_SSL": parts.scheme == "smtps",
    }
