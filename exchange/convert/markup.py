"""Converting wording to plain text, as REDCap and FHIR both allow HTML in it."""

import html
import re

from questionnaires.editor.content.fitting import storable

BLOCKS = "p|div|br|hr|li|ul|ol|h[1-6]|table|thead|tbody|tr|td|th|center|blockquote|pre"
INLINE = "a|b|i|u|s|em|strong|span|font|sub|sup|small|big|img|label|code|mark"
# Only known tags, so that "<1 a day or >3" stays.
ATTRIBUTES = r"(?:\s[^<>=]*=[^<>]*)?\s*/?"
LONGEST_QUOTE = 300


def plain(markup: str) -> str:
    spaced = re.sub(rf"(?i)</?(?:{BLOCKS}){ATTRIBUTES}>", " ", markup)
    bare = re.sub(rf"(?i)</?(?:{INLINE}){ATTRIBUTES}>", "", spaced)
    return " ".join(storable(html.unescape(bare)).split())


def quoted(text: str) -> str:
    words = " ".join(storable(text).split())
    return f"“{words[:LONGEST_QUOTE]}{'…' * (len(words) > LONGEST_QUOTE)}”"
