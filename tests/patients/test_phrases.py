import re

import pytest
from babel.messages.pofile import read_po
from django.conf import settings
from django.utils.translation import to_locale

from patients.tablet.phrasebook import phrasebook
from patients.tablet.phrases import LANGUAGES, PHRASES


def placeholders(text):
    return sorted(re.findall(r"\{.*?\}", text))


@pytest.mark.parametrize("language", [tag for tag in LANGUAGES if tag != "en"])
def test_every_phrase_is_translated_with_the_same_placeholders(language):
    path = settings.LOCALE_PATHS[0] / to_locale(language) / "LC_MESSAGES" / "django.po"
    with path.open("rb") as file:
        translated = {each.id: each.string for each in read_po(file) if each.id and each.string}
    assert translated.keys() == set(PHRASES.values())
    for english, translation in translated.items():
        assert placeholders(translation) == placeholders(english), english
    assert phrasebook(language).phrases == {key: translated[text] for key, text in PHRASES.items()}


def test_a_language_that_candor_lacks_keeps_its_direction_with_english_phrases():
    book = phrasebook("ar")
    assert (book.direction, book.phrases_language) == ("rtl", "en")
