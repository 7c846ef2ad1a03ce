"""A page's words in every language on offer, so that changing language needs no network."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from django.utils import translation

from patients.models import Response
from patients.tablet.phrases import LANGUAGES, PHRASES
from questionnaires import languages
from questionnaires.text import say
from questionnaires.yamlfile import Place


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
    spoken = spoken_as(language) or "en"
    return Phrasebook(
        language=language,
        name=languages.own_name(language),
        direction=languages.direction(language),
        phrases_language=spoken,
        phrases=_phrases(spoken),
        wording={
            wording_key(part, place): say(text, language)
            for part in parts
            for place, text in part.instrument.texts()
        },
    )


def wording_key(part: Response, place: Place) -> str:
    return ".".join(map(str, (part.pk, *place)))


def spoken_as(language: str) -> str | None:
    """The one of Candor's own languages that serves this one: pt for pt-br."""
    try:
        found = translation.get_supported_language_variant(language)
    except LookupError:
        return None
    return next((tag for tag in (found, found.partition("-")[0]) if tag in LANGUAGES), None)


@cache
def _phrases(language: str) -> dict[str, str]:
    with translation.override(language):
        return {key: translation.gettext(english) for key, english in PHRASES.items()}
