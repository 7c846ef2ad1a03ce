from contextlib import suppress

import pytest

from candor_base.refusal import Refusal
from tests.spreadsheets.files import read, refusal

SAMPLES = [
    ("cp1252", "pt", ["São João", "Évora", "Conceição", "Não"]),
    ("cp1252", "es", ["Muñoz", "Cádiz", "¿Qué?", "Sí", "37 °C", "nº 2"]),
    ("cp1252", "de", ["Müller", "Größe", "O’Brien", "5 €"]),
    ("mac_roman", "pt", ["São João", "Évora", "Conceição"]),
    ("cp850", "es", ["Muñoz", "Cádiz", "José"]),
    ("cp1250", "pl", ["Łódź", "Gdańsk", "Dvořák"]),
    ("cp1251", "ru", ["Москва", "Иванов Пётр", "немного"]),
    ("cp1253", "el", ["Αθήνα", "Καθόλου"]),
    ("cp1254", "tr", ["İstanbul", "Şahin", "ağrı"]),
    ("cp1256", "ar", ["القاهرة", "قليلا"]),
    ("gb18030", "zh-hans", ["广州市第一人民医院", "疲劳", "有一点"]),
    ("big5", "zh-hant", ["香港瑪麗醫院", "疲勞", "許先生"]),
    ("cp932", "ja", ["東京大学病院", "すこし"]),
    ("cp949", "ko", ["서울대학교병원", "조금"]),
]


def saved(words, encoding):
    return "".join(f"{word},1\n" for word in ["site", *words]).encode(encoding)


def sites(data, **options):
    return list(read(data, wanted=["site"], **options).frame["site"])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_needs_no_hint_and_no_note(encoding):
    data = saved(["Müller", "疲劳"], encoding)
    assert sites(data) == ["Müller", "疲劳"]
    assert read(data).notes == ()


@pytest.mark.parametrize(("encoding", "language", "words"), SAMPLES)
def test_a_code_page_is_found_from_the_language(encoding, language, words):
    assert sites(saved(words, encoding), languages=["en", language]) == words


@pytest.mark.parametrize("languages", [["en"], ["en", "pt"], ["zh-hans", "zh-hant"]])
@pytest.mark.parametrize(("encoding", "language", "words"), SAMPLES)
def test_with_another_language_words_are_right_or_refused(encoding, language, words, languages):
    with suppress(Refusal):
        assert sites(saved(words, encoding), languages=languages) == words


def test_an_inferred_code_page_is_noted_with_an_example():
    (note,) = read(saved(["Müller"], "cp1252")).notes
    assert "windows-1252, which gives “Müller”" in note


def test_an_unclear_code_page_is_refused_until_it_is_named():
    data = saved(["a", "Москва"], "koi8-r")
    assert "line 3: this could be" in refusal(data)
    assert sites(data, encoding="koi8-r") == ["a", "Москва"]


def test_two_encodings_in_one_file_are_refused():
    data = saved(["São João"], "utf-8") + "Évora,1\nCádiz,1\n".encode("cp1252")
    assert "line 3: this is not UTF-8, though other lines are" in refusal(data, languages=["pt"])


def test_a_wrong_or_unknown_encoding_is_refused():
    data = saved(["Évora"], "cp1252")
    assert "line 2: this is not utf-8" in refusal(data, encoding="utf-8")
    assert "rot13 is not an encoding" in refusal(data, encoding="rot13")
