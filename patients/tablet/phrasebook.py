"""A page's words in every language on offer, so that changing language needs no network."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cache, lru_cache

from babel.dates import format_date
from django.utils import translation

from candor_base.text import languages
from candor_base.text.multilingual import say
from candor_base.yaml import Place
from patients.models import Response
from patients.tablet.phrases import LANGUAGES, PHRASES
from questionnaires.models import InstrumentVersion


@dataclass(frozen=True)
class Phrasebook:
    language: str
    name: str
    direction: str
    # Candor's own phrases are in English where it lacks the language of the instrument.
    phrases_language: str
    phrases: dict[str, str]
    wording: dict[str, str]


def phrasebook(language: str, parts: Iterable[Response] = ()) -> Phrasebook:
    supported, wording = supported_language(language) or "en", dict[str, str]()
    for part in parts:
        wording |= _wording(part.version.pk, part.version.source, language)
    return Phrasebook(
        language=language,
        name=languages.own_name(language),
        direction=languages.direction(language),
        phrases_language=supported,
        phrases=_phrases(supported),
        wording=wording,
    )


def wording_key(version: InstrumentVersion, place: Place) -> str:
    """Return the key of one text of a version. An unsaved version, in a preview, counts as 0."""
    return ".".join(map(str, (version.pk or 0, *place)))


def supported_language(language: str) -> str | None:
    """Return the language of Candor's own phrases for this tag, such as pt for pt-br."""
    try:
        found = translation.get_supported_language_variant(language)
    except LookupError:
        return None
    return next((tag for tag in (found, found.partition("-")[0]) if tag in LANGUAGES), None)


def long_date(day: date, language: str) -> str:
    locale = "en_GB" if language == "en" else language.replace("-", "_")
    return format_date(day, "long", locale=locale)


@lru_cache(maxsize=256)
def _wording(pk: int | None, source: str, language: str) -> dict[str, str]:
    version = InstrumentVersion(pk=pk, source=source)
    texts = version.instrument.texts()
    return {wording_key(version, place): say(text, language) for place, text in texts}


@cache
def _phrases(language: str) -> dict[str, str]:
    with translation.override(language):
        return {key: translation.gettext(english) for key, english in PHRASES.items()}
