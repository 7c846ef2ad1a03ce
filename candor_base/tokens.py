"""Secrets that are handed out once and stored only as a hash."""

import hashlib
import secrets
import unicodedata

# No character that is mistaken for another: 0 O, 1 I L, U V.
ALPHABET = "23456789ABCDEFGHJKMNPQRSTWXYZ"


def long_token() -> str:
    return secrets.token_urlsafe(32)


def short_code() -> str:
    """Make a code of eight characters that is easy to type, such as K7M4-PX9R."""
    return "-".join("".join(secrets.choice(ALPHABET) for _ in range(4)) for _ in range(2))


def digest(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


def code_digest(code: str) -> str:
    """Hash a typed code, ignoring letter case, spaces, dashes and character width."""
    return digest("".join(filter(str.isalnum, unicodedata.normalize("NFKC", code))).upper())
