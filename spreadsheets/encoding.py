"""Decoding a file's bytes. If it does not state its encoding, exactly one must fit."""

import codecs
import re
from collections.abc import Sequence
from itertools import islice

from candor_base.refusal import Fault, Refusal
from spreadsheets.codepages import CODE_PAGES, WESTERN, usual_for

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# No code page uses a byte below 0x30, or a semicolon, as the second half of a character.
PHRASE = re.compile(rb"(?<![0-:<-\xff])[0-:<-\x7f]*+[\x80-\xff][0-:<-\xff]*")
CONTROLS = bytes([*range(9), *range(14, 26)])
PHRASES_MET = 50_000
PHRASES_JUDGED = 500
MOST_ODD = 0.1


def to_utf8(
    data: bytes, name: str, languages: Sequence[str], encoding: str | None = None
) -> tuple[bytes, list[str]]:
    """Convert a file to UTF-8. Also return a note if its encoding had to be inferred."""
    notes = []
    encoding = _marked(data) or encoding or _wide(data)
    if encoding is None and not _is_utf8(data):
        _check_is_text(data, name)
        encoding, example = _code_page(data, name, languages)
        notes.append(
            f"{name} was read as {encoding}, which gives “{example}”. "
            "If that is wrong, give --encoding or save the file as CSV UTF-8."
        )
    utf8 = _recoded(data, encoding, name) if encoding else data
    utf8 = utf8.removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")
    _check_is_text(utf8, name)
    return utf8, notes


def _marked(data: bytes) -> str | None:
    return next((encoding for mark, encoding in MARKS if data.startswith(mark)), None)


def _wide(data: bytes) -> str | None:
    """Detect UTF-16 without a byte order mark, from the zero bytes of digits and separators."""
    even, odd = data[:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) > 4 * min(even, odd) + len(data[:4000]) / 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _is_utf8(data: bytes) -> bool:
    return data.isascii() or _decoded(data, "utf-8") is not None


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _recoded(data: bytes, encoding: str, name: str) -> bytes:
    try:
        return data.decode(encoding).encode()
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        fault = Fault(f"line {line}", f"this is not {encoding}, or the file is cut short")
        raise Refusal(f"{name} cannot be read:", [fault]) from None
    except (LookupError, ValueError):
        raise Refusal(f"{encoding} is not an encoding. Try windows-1252 or gb18030.") from None


def _check_is_text(data: bytes, name: str) -> None:
    start = data[:4000]
    if 50 * (len(start) - len(start.translate(None, CONTROLS))) > len(start):
        raise Refusal(f"{name} is damaged, or is not a CSV, Excel, SPSS or Stata file.")
    if (zero := data.find(0)) >= 0:
        fault = Fault(_line_after(data[:zero]), "holds a NUL character, which no text has")
        raise Refusal(f"{name} is damaged:", [fault])


def _line_after(before: bytes) -> str:
    return f"line {len((before + b'.').splitlines())}"


def _code_page(data: bytes, name: str, languages: Sequence[str]) -> tuple[str, str]:
    """Find the code page that gives the most plausible words. Return it with an example word."""
    met = dict.fromkeys(match[0][:200] for match in islice(PHRASE.finditer(data), PHRASES_MET))
    phrases = list(met)[:PHRASES_JUDGED]
    texts = {page: [p.decode(page, "replace") for p in phrases] for page in CODE_PAGES}
    odd = {page: sum(not CODE_PAGES[page](text) for text in texts[page]) for page in texts}
    fewest = min(*odd.values(), int(MOST_ODD * len(phrases)))
    sound = [page for page in odd if odd[page] == fewest]
    expected = [page for page in sound if page in usual_for(languages)]
    best = expected or [page for page in sound if page == WESTERN] or sound
    in_utf8 = [p for p in phrases if _is_utf8(p)]
    if 2 * len(in_utf8) >= len(phrases) or (in_utf8 and best[:1] == [WESTERN]):
        cause = "this is not UTF-8, though other lines are; retype it, or give --encoding"
        before = data.decode(errors="replace").partition("\ufffd")[0].encode()
    elif len({tuple(texts[page]) for page in best}) == 1:
        return best[0], texts[best[0]][0]
    else:
        pages = best or sorted(odd, key=odd.__getitem__)[:3]
        choices = ", or ".join(f"{texts[page][0][:30]!r} in {page}" for page in pages[:4])
        cause = f"this could be {choices}; give --encoding, or save the file as CSV UTF-8"
        before = data.partition(phrases[0])[0]
    raise Refusal(f"The encoding of {name} is unclear:", [Fault(_line_after(before), cause)])
