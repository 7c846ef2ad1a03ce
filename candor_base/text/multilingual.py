"""Wording in one language or several."""

import re
from typing import Annotated, Any

from pydantic import AfterValidator, PlainValidator


def _language(tag: str) -> str:
    if not re.fullmatch(r"[a-z]{2,3}(-[a-z0-9]{2,8})*", tag.lower()):
        raise ValueError(f"{tag} is not a language tag, such as en, pt-br or zh-hant")
    return tag.lower()


def _text(given: Any) -> str | dict[str, str]:
    if isinstance(given, str) and given.strip():
        return given.strip()
    if isinstance(given, dict) and given and all(isinstance(t, str) for t in given.values()):
        texts = {_language(tag): text.strip() for tag, text in given.items()}
        if len(texts) < len(given):
            raise ValueError("has the same language twice")
        return texts
    raise ValueError("should be text, or one text for each language, such as {en: Pain, pt: Dor}")


Language = Annotated[str, AfterValidator(_language)]
Text = Annotated[str | dict[str, str], PlainValidator(_text)]
"""One string for every language, or one a language."""


def say(text: Text | None, language: str = "en") -> str:
    """Return the text in a language, falling back to English and then to its first language."""
    if text is None or isinstance(text, str):
        return text or ""
    return text.get(language) or text.get("en") or next(iter(text.values()))


def covers(text: Text, language: str) -> bool:
    return isinstance(text, str) or bool(text.get(language))


def translations(text: Text) -> list[str]:
    return [text] if isinstance(text, str) else list(text.values())
