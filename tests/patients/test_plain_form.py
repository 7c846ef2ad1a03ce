import time

import pytest
from django.urls import reverse

from patients.models import HeldAnswers
from tests.cast import ANSWERS, PROTOCOL, audited, enrol, open_study


@pytest.fixture
def post(page, tablet):
    def send(answers, **pressed):
        hidden = {"key": page.sitting.key, "response": page.response.pk, "shown_at": shown_at}
        items = {f"item-{code}": value for code, value in answers.items()}
        return tablet.post(reverse("plain-form"), hidden | items | pressed, follow=True)

    shown_at = time.time()
    return send


def test_a_form_sent_twice_is_one_response_and_thanks_each_time(post, page, clock):
    clock.shift(90)
    for _ in range(2):
        assert "Thank you" in post(ANSWERS | {"weight": "７０,５"}, send="complete").text
    assert (page.response.answers, page.response.seconds) == (ANSWERS, 90)
    assert audited("response submitted").count() == 1
    assert not HeldAnswers.objects.exists()


def test_gaps_are_shown_and_may_then_be_sent(post, page):
    assert 'value="with-gaps"' in post({"dry": 1, "weight": "heavy"}, send="complete").text
    assert (page.response.status, page.response.answers) == ("draft", {"dry": 1})
    post({"dry": 1}, send="with-gaps")
    assert (page.response.status, page.response.progress) == ("submitted", "1 of 5 answered")


def test_a_required_item_cannot_be_left_out(post, page):
    assert 'value="with-gaps"' not in post({"sore": 0}, send="with-gaps").text
    assert (page.response.status, page.response.answers) == ("draft", {"sore": 0})


def test_changing_language_keeps_what_was_filled_in(post, page):
    shown = post({"dry": 2}, language="pt").text
    assert 'lang="pt"' in shown
    assert 'name="item-dry" value="2" checked' in shown
    assert page.response.status == "draft"


def test_stopping_keeps_the_answers_and_frees_the_tablet(post, page, tablet):
    post({"dry": 2}, leave="")
    assert (page.response.answers, tablet.showing()) == ({"dry": 2}, "waiting")


@pytest.mark.parametrize("damage", [{"shown_at": ""}, {"response": "0"}])
def test_a_damaged_form_stores_nothing(post, page, damage):
    assert post(ANSWERS, send="complete", **damage).status_code == 400
    assert page.response.answers == {}


def test_a_blank_form_is_drawn_once_but_for_each_language_and_study(study, tablet, page):
    def shown_to(code, study=study, language="en"):
        tablet.confirm(tablet.open_for(enrol(study, code)).sitting, language=language)
        return tablet.screen()

    page.answer(dry=2)
    assert 'value="2" checked' in tablet.screen().text
    first, second = shown_to("P2"), shown_to("P3")
    drawn = ["tablet/question.html" in [t.name for t in each.templates] for each in (first, second)]
    assert drawn == [True, False]
    assert ("checked" in second.text, second.text.count("data-required")) == (False, 1)
    assert ">Boca seca<" in shown_to("P4", language="pt").text
    stricter = PROTOCOL.replace("code: oral", "code: next").replace("[dry]", "[dry, sore]")
    assert shown_to("P5", open_study(stricter)).text.count("data-required") == 2
