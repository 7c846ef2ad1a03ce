"""The library and the instrument editor, used as a browser uses them."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from questionnaires import library, versions
from questionnaires.definition import Instrument
from questionnaires.editor import drafts
from questionnaires.editor.layout import TABS
from questionnaires.models import Draft
from tests.cast import BY, INSTRUMENT, audited, instrument
from tests.questionnaires.samples import questions
from tests.studies.editing import Editor, copy_of, joined, published


@pytest.fixture
def author(signed_in):
    return signed_in("investigator")


def english(**typed):
    return {f"{name}@en": words for name, words in typed.items()}


def test_the_library_shows_wording_scoring_versions_and_only_the_users_studies(study, signed_in):
    reworded = INSTRUMENT.replace("version: 1", "version: 2").replace("Raramente", "Pouco")
    versions.publish(instrument=instrument(reworded), note="Plainer", by=BY)
    address, monitor = reverse("instrument", args=["mouth"]), signed_in("monitor")
    page = monitor.get(address, {"language": "pt"}).text
    for words in ("Boca seca", "1 = Pouco", "The mean of dry and sore.", "Plainer", study.title):
        assert words in page
    assert "Raramente" in monitor.get(address, {"language": "pt", "version": 1}).text
    assert study.title not in signed_in("outsider").get(address).text
    [found] = monitor.get(reverse("compare-versions", args=["mouth", 2])).context["differences"]
    assert (found.subject, found.language, *found.sides) == (
        *("amount, option 1", "pt", "Raramente", "Pouco"),
    )
    assert monitor.get(address, {"version": "x"}).status_code == 404


@pytest.mark.slow
@pytest.mark.parametrize("code", ["mouth", "salivary-flow", "om-symptoms"])
def test_a_draft_is_unchanged_by_a_visit_to_every_tab_and_row(author, code):
    editor = copy_of(author, code)
    for tab in TABS:
        editor.press(f"tab:{tab}")
        for row in [each for each in editor.buttons if each.startswith("open:")]:
            editor.press(row)
    assert Draft.objects.get().revision == 1
    assert "Nothing differs" in editor.press("finish").page.text


def test_an_instrument_is_built_from_scratch_with_no_code_typed(author):
    editor = Editor(author, author.post(reverse("new-draft"), {"scratch": ""}, follow=True))
    editor.press("tab:answers", **english(title="Taste", recall="Today")).press("add:responses")
    labels = english(**{"0-label": "No", "1-label": "Yes", "2-label": "Unsure"})
    editor.press("add:responses", code="yes", **labels, **{"1-weight": "2,5", "2-scored": []})
    editor.press("save", code="line", kind="slider")
    editor.press("tab:items", min="0", max="10", **english(low="None")).press("add:items")
    editor.press("add:items", **english(text="Bitter?")).press("add:items", **english(text="Salt?"))
    editor.press("tab:scales", response="line", show_if="q1 = 2", **english(text="How bad?"))
    bands = {"0-label": "low", "0-under": "50", "1-label": "high"}
    scale = {"parts": ["q1", "q2"], "reverse": ["q2"], "score": "percent", "higher_is": "worse"}
    editor.press("add:scales").press("done", title="All of it", over="60", **scale, **bands)
    made = published(editor, "taste")

    assert [(o.value, o.points) for o in made.kind("q2").options] == [(1, 1), (2, 2.5), (3, None)]
    assert (made.kind("q3").bounds, made.item["q3"].show_if) == ((0, 10), "q1 = 2")
    assert made.to_data()["scales"] == [
        {"code": "all-of-it", "title": "All of it", "items": ["q1", "q2"], "reverse": ["q2"]}
        | {"score": "percent", "higher_is": "worse", "threshold": {"over": 60}}
        | {"bands": [{"label": "low", "under": 50}, {"label": "high"}]}
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("tab", "row", "typed", "message"),
    [
        ("items", "items:2", {"show_if": "pain > 1"}, "pain is not an earlier item"),
        ("items", "items:2", {"show_if": "sore >"}, "Expected a value"),
        ("items", "items:4", {"code": "two words"}, "with no space"),
        ("answers", "responses:0", {"2-weight": "lots"}, "should be a number"),
        ("answers", "responses:2", {"max": "1,000"}, "should be a number"),
        ("scales", "scales:0", {"min_answered": "3"}, "more than the scale’s 2 items"),
        ("scales", "scales:0", {"over": "7"}, "runs from 0 to 3"),
    ],
)
def test_a_fault_is_shown_at_its_field_with_what_was_typed(author, tab, row, typed, message):
    editor = copy_of(author).press(f"tab:{tab}").press(f"open:{row}")
    editor.press("tab:about", **typed).press("finish")
    [(field, words)] = typed.items()
    assert list(editor.faults) == [field]
    assert message in editor.faults[field]
    assert editor.values[field] == [words]


def test_conditions_scales_items_and_texts_follow_what_is_renamed(author):
    editor = copy_of(author).press("tab:items").press("open:items:1")
    editor.press("tab:answers", code="ache").press("open:responses:0")
    editor.press("tab:languages", code="often").press("open:languages:1")
    made = published(editor.press("done", code="pt-br"))
    assert (made.item["night"].show_if, made.scales[0].items) == ("ache > 0", ("dry", "ache"))
    assert (made.item["dry"].response, made.offered_languages) == ("often", ("en", "pt-br"))


def test_options_outlast_a_change_of_kind_and_are_moved_and_removed(author):
    editor = copy_of(author).press("tab:answers").press("open:responses:0")
    editor.press("save", kind="text").press("save", kind="options")
    made = published(editor.press("option:up:3").press("option:remove:1"))
    assert [option.value for option in made.kind("dry").options] == [0, 3, 2]


def test_a_difference_of_two_scales_takes_the_order_chosen(author):
    editor = copy_of(author).press("tab:scales").press("add:scales")
    editor.press("save", title="Gap", made_of="scales", score="difference", higher_is="worse")
    editor.press("save", parts=["total", "nights"]).press("done", first="nights")
    assert published(editor).scale["gap"].scales == ("nights", "total")


def test_two_people_edit_one_draft_and_nothing_that_either_typed_is_lost(author, signed_in):
    first = copy_of(author).press("tab:items").press("open:items:3")
    second = joined(signed_in("administrator")).press("tab:items").press("up:items:3")
    second.press("open:items:2").press("add:items", topic="Theirs", **{"text@pt": "Dores"})
    first.press("add:items", topic="Mine", **english(text="Any pain"))
    draft = Draft.objects.get()
    pain = draft.data["items"][2]
    assert (pain["text"], pain["topic"]) == ({"en": "Any pain", "pt": "Dores"}, "Mine")
    assert sorted(item["code"] for item in draft.data["items"][6:]) == ["q7", "q8"]
    assert "items &gt; pain &gt; topic: “Theirs” was replaced by “Mine”." in first.page.text
    assert "was replaced" not in first.press("dismiss:1").page.text
    assert "Theirs" in str(audited("draft notes dismissed").get().details)


def test_what_is_typed_into_a_draft_that_a_colleague_has_closed_becomes_a_new_one(author):
    editor = copy_of(author)
    drafts.discard(draft=Draft.objects.get(), by=BY)
    assert "has been discarded" in editor.press("save", citation="Mine").page.text
    assert Draft.objects.get(closed_at=None).data["citation"] == "Mine"


def test_a_review_warns_of_a_version_published_since_and_of_stand_ins_called_published(author):
    editor = copy_of(author, "dry-mouth").press("save", wording="published")
    other = library.builtin("dry-mouth").model_copy(update={"version": 101, "citation": "New"})
    versions.publish(instrument=other, by=BY)
    since, unchanged = editor.press("finish").page.context["warnings"]
    assert "not made from version 101" in since
    assert "placeholder text remains in 1 item: frequency" in unchanged


def test_a_file_with_mistakes_is_mended_in_the_editor_and_downloaded(author):
    editor = copy_of(author).press("tab:file")
    editor.press("upload", definition=SimpleUploadedFile("m.yaml", b"code: [unclosed"))
    assert "line 1" in editor.page.text
    faulty = INSTRUMENT.replace("[night]", "[nigth]").replace("Mouth", "Lips").encode()
    editor.press("upload", definition=SimpleUploadedFile("m.yaml", faulty)).press("finish")
    assert "nigth is not an item (did you mean night?)" in editor.faults["parts"]
    text = editor.press("tab:file", parts=["night"]).press("download").page.content
    expected = instrument(INSTRUMENT.replace("Mouth", "Lips").replace("version: 1", "version: 2"))
    assert Instrument.from_yaml(text, name="m.yaml").to_data() == expected.to_data()


@pytest.mark.parametrize("how", ["file", "pasted"])
def test_published_wording_is_compared_and_then_published(author, how):
    text = questions().replace(",", "\t")
    given = SimpleUploadedFile("w.tsv", text.encode("utf-16")) if how == "file" else text
    address = reverse("wording", args=["grix", 1])
    review = Editor(author, author.post(address, {how: given, "holds": "published"}, follow=True))
    sides = [each.sides for each in review.page.context["differences"]]
    assert (library.builtin("grix").item["q2"].text["pt"], "Pergunta 2?") in sides
    assert versions.history("grix")[-1].instrument.wording == "stand-in"
    review.press(None)
    newest = versions.history("grix")[-1]
    assert (newest.number, newest.instrument.wording) == (101, "published")


def test_pasted_wording_that_is_refused_stays_on_the_page(author):
    given = {"pasted": "item\ten\nq99\tKeep me", "holds": "published"}
    page = author.post(reverse("wording", args=["grix", 1]), given).text
    assert "row 2: q99 is not an item" in page
    assert "Keep me" in page
    assert not Draft.objects.exists()
