import pytest
from django.urls import reverse

from questionnaires import library
from questionnaires.editor import drafts
from tests.cast import BY, everything, instrument
from tests.studies.editing import Editor


@pytest.fixture
def draft(db):
    return drafts.create(data=instrument().to_data(), by=BY)


def test_a_trial_is_on_the_tablets_template_is_scored_and_stores_nothing(signed_in, draft):
    browser = signed_in("coordinator")
    browser.get(reverse("instruments"))  # any page notes the time in the session
    address, before = reverse("try-draft", args=[draft.pk]), everything()
    assert "tablet/question.html" in [each.name for each in browser.get(address).templates]
    page = browser.post(address, {"item-dry": "3", "item-sore": "0", "item-night": "2"})
    assert [score["value"] for _, score in page.context["scores"]] == [1.5, None]
    assert "Not shown" in page.text
    page = browser.post(reverse("try-instrument", args=["grix", 1]), {"item-q1": "2"})
    assert "1 of 14 answered" in page.text
    assert everything() == before


def test_without_javascript_a_change_of_language_keeps_the_answers(signed_in):
    address = reverse("try-instrument", args=["mouth", 1])
    page = signed_in("monitor").post(address, {"item-dry": "2", "language": "pt"}).text
    assert '<html lang="pt"' in page
    assert 'name="item-dry" value="2" checked' in page


def test_a_draft_with_mistakes_says_why_it_cannot_be_tried(signed_in):
    draft = drafts.create(data=instrument().to_data() | {"items": []}, by=BY)
    page = signed_in("monitor").get(reverse("try-draft", args=[draft.pk])).text
    assert "items: This needs at least one." in page


def test_the_preview_shows_what_is_typed_despite_mistakes_elsewhere_and_saves_nothing(signed_in):
    draft = drafts.create(data=library.builtin("grix").to_data() | {"code": "no good"}, by=BY)
    browser, address = signed_in("investigator"), reverse("preview-draft", args=[draft.pk])
    editor = Editor(browser, browser.get(reverse("draft", args=[draft.pk])))
    editor.press("tab:items").press("open:items:1")
    page = browser.post(address, editor.values | {"text@pt": "Lá fora?", "preview": "pt"}).text
    assert "Lá fora?" in page
    assert "Um pouco" in page
    editor.press("tab:scales").press("open:scales:0")
    page = browser.post(address, editor.values | {"reverse": ["q2"]}).text
    assert "Reverse q2 first." in page
    draft.refresh_from_db()
    assert draft.revision == 1
