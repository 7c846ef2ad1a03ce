"""Staff pages use the terms that trial staff know, and stay in English."""

import re
from pathlib import Path

from django.urls import reverse

TEMPLATES = Path(__file__).parents[1] / "templates"
PUZZLING = re.compile(
    r"\b(stand-ins?|trial run|(your|this is a) trial|study IDs?|open (a|the) study|part-way"
    r"|about to close|due today|record why|key(ed)? in|still expected|leave this clear"
    r"|instruments?|mend(ed)?|from scratch|second factor|taken back|for good)\b|^Correct$",
    re.IGNORECASE,
)


def what_staff_read(source):
    """Without the code: tags, variables, and attributes that are not marked for translation."""
    marked = re.findall(r'(?:\{% translate |_\()"(.*?)"', source)
    blocks = re.findall(r"\{% blocktranslate.*?%\}(.*?)\{% endblocktranslate", source)
    texts = (re.sub(r"\{[{%#].*?[}%#]\}", "", each) for each in [*marked, *blocks, source])
    return [part.strip() for text in texts for part in re.split(r"<[^>]*>", text)]


def puzzling(source):
    return {found[0] for text in what_staff_read(source) if (found := PUZZLING.search(text))}


def test_the_search_finds_words_and_passes_over_code():
    assert puzzling('<a title="{% translate "Study ID" %}">Correct</a>') == {"Study ID", "Correct"}
    assert not puzzling("""<a href="{% url 'instruments' %}">{{ instrument.name }}</a>""")


def test_no_template_uses_a_puzzling_term():
    found = {
        path.name: terms
        for path in TEMPLATES.rglob("*.html")
        if (terms := puzzling(path.read_text()))
    }
    assert found == {}


def test_a_staff_page_is_english_though_patients_have_its_words_translated(patient, signed_in):
    browser = signed_in("coordinator")
    assert "boas-vindas" in browser.get(reverse("answer"), {"language": "pt"}).text
    page = browser.get(reverse("patient", args=[patient.pk]), headers={"Accept-Language": "pt"})
    assert "<dt>Language</dt>" in page.text
