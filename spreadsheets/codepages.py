"""The code pages that spreadsheets save in, with a test of plausible spelling for each.

A table has too few words for detectors that rely on letter frequencies.
"""

import re
from collections.abc import Callable, Sequence

Judge = Callable[[str], bool]

WESTERN = "windows-1252"
SIGNS = "\u00a0’‘“”„«»–—…°ºª€£§·•±×µ½¼¾²³®©™¿¡´"
WESTERN_LETTERS = ("áàâãçéêíóôõúü", "áéíñóúü", "àâçéèêëîïôœùûü", "äöüßé", "àèéìòù", "åæøé", "åäöé")
CENTRAL_LETTERS = (
    "ąćęłńóśźż",
    "áčďéěíňóřšťúůýž",
    "áäčďéíĺľňóôŕšťúýž",
    "áéíóöőúüű",
    "ăâîşţ",
    "čćđšž",
)


def _latin(*alphabets: str) -> Judge:
    """Make a test that each word has one language's accents, and some unaccented letters."""

    def is_word(word: str) -> bool:
        accented = [c for c in word.replace("İ", "I").lower() if not c.isascii()]
        return not accented or (
            any(set(accented) <= set(alphabet) for alphabet in alphabets)
            and (len(accented) < len(word) or len(word) == 1)
            and not re.search("[^ -~]{4}", word)
            and _has_sound_case(word)
        )

    return lambda text: _is_spelt(text, is_word)


def _script(letters: str, unlike: str = "$^") -> Judge:
    """Make a test that each word is wholly in a script or wholly outside it."""

    def is_word(word: str) -> bool:
        is_native = re.fullmatch(f"[{letters}]+", word) and not re.search(unlike, word)
        return word.isascii() or bool(is_native and _has_sound_case(word))

    return lambda text: _is_spelt(text, is_word)


def _ideographs(encoding: str, *common: tuple[int, int]) -> Judge:
    """Make a test that most characters are common ones, and that none is inside a Latin word."""

    def judge(text: str) -> bool:
        codes = [int.from_bytes(c.encode(encoding, "ignore")) for c in text if not c.isascii()]
        usual = sum(any(low <= code <= high for low, high in common) for code in codes)
        is_stray = re.search("[A-Za-z][^ -~][a-z]|^[^ -~][a-z]|[a-z][^ -~]$|\ufffd", text)
        return 4 * usual >= 3 * len(codes) and not is_stray

    return judge


def _is_spelt(text: str, is_word: Judge) -> bool:
    if re.search(r"[^\W\d][^\w -~’´–—…·\u00a0]+[^\W\d]|[£€§±×©¿¡„•][^\W\d]*[^\W -~]", text):
        return bool(re.match("[¿¡„]", text)) and _is_spelt(text[1:], is_word)
    if re.search(r"[^\W\d][ºª½¼¾²³µ][^\W\d]|[^\W\d][¿¡„‘“«£§•±©]", text):
        return False
    return all(map(is_word, re.split(f"[ -@[-`{{-~{SIGNS}]+", text)))


def _has_sound_case(word: str) -> bool:
    return word.replace("ß", "").isupper() or all(c.isascii() or not c.isupper() for c in word[1:])


CODE_PAGES: dict[str, Judge] = {
    WESTERN: _latin(*WESTERN_LETTERS, "àçéèíïóòúü", "šž"),
    "mac-roman": _latin(*WESTERN_LETTERS),
    "cp850": _latin(*WESTERN_LETTERS),
    "windows-1250": _latin(*CENTRAL_LETTERS),
    "windows-1254": _latin("âçğıöşü"),
    "windows-1251": _script("Ѐ-џҐґ", "^[ъыьЪЫЬ]"),
    "windows-1253": _script("Ά-ώ", r"ς.|σ$|^[α-ωΑ-Ω][α-ω]{3,}$|[άέήίόύώ].*[άέήίόύώ]"),
    "windows-1255": _script("א-ת", "[ךםןףץ]."),
    "windows-1256": _script("،-ْپچژکگ", "[ةى]."),
    "gb18030": _ideographs("gb2312", (0xA1A1, 0xA3FE), (0xB0A1, 0xD7F9)),
    "cp950": _ideographs("cp950", (0xA140, 0xA2FE), (0xA440, 0xC67E)),
    "cp932": _ideographs("cp932", (0x8140, 0x8396), (0x889F, 0x9872)),
    "cp949": _ideographs("euc-kr", (0xA1A1, 0xA1FE), (0xB0A1, 0xC8FE)),
}
LANGUAGES = {
    WESTERN: "ca da de es fi fr it nb nl nn no pt sv",
    "windows-1250": "bs cs hr hu pl ro sk sl",
    "windows-1251": "be bg mk ru sr uk",
    "windows-1253": "el",
    "windows-1254": "tr",
    "windows-1255": "he",
    "windows-1256": "ar fa ur",
    "gb18030": "zh zh-cn zh-hans zh-sg",
    "cp950": "yue zh-hant zh-hk zh-tw",
    "cp932": "ja",
    "cp949": "ko",
}


def usual_for(languages: Sequence[str]) -> set[str]:
    """Return the code pages usual for these languages. English, being in nearly all, adds none."""
    page_of = {tag: page for page, tags in LANGUAGES.items() for tag in tags.split()}
    tags = [language.lower().split("-") for language in languages]
    return {page_of.get("-".join(tag[:2])) or page_of.get(tag[0], "") for tag in tags} - {""}
