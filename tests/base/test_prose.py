import pytest

from candor_base.text.prose import listed


@pytest.mark.parametrize(
    ("names", "options", "words"),
    [
        ("", {}, ""),
        ("a", {}, "a"),
        ("ab", {}, "a and b"),
        ("abc", {}, "a, b and c"),
        ("abcd", {"last": "or"}, "a, b, c or d"),
        ("abc", {"last": "nor"}, "a, b nor c"),
        ("abc", {"most": 2}, "a, b and c"),
        ("abcd", {"most": 2}, "a, b and 2 others"),
        (["{0}", "{", "}"], {}, "{0}, { and }"),
    ],
)
def test_a_list_has_no_comma_before_its_last_word(names, options, words):
    assert listed(names, **options) == words
