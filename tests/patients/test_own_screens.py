"""What a patient sees between questions: at home, on an idle tablet, and after choosing."""

from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils.html import strip_tags

from patients import details
from patients.home import links
from patients.models import Sitting
from patients.tablet import sittings
from tests.cast import BORN, BY, NAME, Device, Page, enrol

UNTIL = "You can carry on with the same link until 12 March 2027."


def words(reply):
    """Without the phrasebook, which holds every phrase."""
    return " ".join(strip_tags(reply.text.partition("</main>")[0]).split())


@pytest.fixture
def phone(patient):
    phone = Device()
    phone.link = reverse("home-link", args=[links.issue(patient=patient, by=BY)[1]])
    phone.post(phone.link)
    return phone


@pytest.fixture
def at_home(phone):
    phone.confirm(sitting := Sitting.objects.get())
    page = Page(sitting)
    page.answer(dry=1)
    return page


def assert_is_for_home(reply, says):
    assert says in words(reply)
    assert 'name="code"' not in reply.text
    assert "staff" not in words(reply)


@pytest.mark.parametrize("away", ["stopped", "two hours"])
def test_a_patient_who_comes_back_is_told_until_when_and_can_carry_on(phone, at_home, clock, away):
    if away == "stopped":
        at_home.deliver([at_home.tap("leave")])
    else:
        clock.shift(timedelta(hours=2))
    shown = phone.screen()
    assert_is_for_home(shown, f"Your answers are kept You have not finished yet. {UNTIL}")
    assert 'class="tick"' not in shown.text
    assert NAME not in shown.text
    assert NAME in phone.post("/answer/carry-on/", follow=True).text
    phone.confirm(Sitting.objects.live().get())
    assert 'name="item-dry" value="1" checked' in phone.screen().text


def test_stopping_on_the_plain_form_says_the_same(phone, at_home):
    form = {"key": at_home.sitting.key, "response": at_home.response.pk, "shown_at": 0}
    reply = phone.post(reverse("plain-form"), form | {"item-dry": 1, "leave": ""}, follow=True)
    assert_is_for_home(reply, UNTIL)


def test_the_questions_at_home_never_mention_staff(phone, at_home, clock, settings):
    assert_is_for_home(phone.screen(), UNTIL)
    clock.shift(settings.TABLET_LOCK_AFTER)
    phone.confirm(at_home.sitting, year=BORN.year + 1)
    assert_is_for_home(phone.screen(), "That is not the year we have.")


def test_a_patient_who_has_finished_is_told_so_after_a_reload(phone, at_home):
    at_home.finish()
    assert_is_for_home(phone.screen(), "There is nothing more to do.")


@pytest.mark.parametrize("ending", ["revoked", "closed"])
def test_a_link_that_has_ended_lets_nobody_carry_on(phone, at_home, patient, clock, ending):
    if ending == "revoked":
        links.revoke_all(patient=patient, by=BY)
    else:
        clock.shift(timedelta(days=3))
    assert_is_for_home(phone.screen(), "This link no longer works.")
    assert_is_for_home(phone.post("/answer/carry-on/", follow=True), "This link no longer works.")


def test_someone_else_is_told_to_close_the_page_and_cannot_carry_on(phone):
    form = {"sitting": Sitting.objects.get().pk, "not-me": ""}
    says = "These questions are for someone else."
    assert_is_for_home(phone.post(reverse("confirm"), form, follow=True), says)
    assert_is_for_home(phone.post("/answer/carry-on/", follow=True), says)


def test_wrong_years_at_home_need_the_link_again(phone, at_home, clock, settings):
    clock.shift(settings.TABLET_LOCK_AFTER)
    for _ in range(3):
        phone.confirm(at_home.sitting, year=1900)
    assert_is_for_home(phone.post("/answer/carry-on/", follow=True), "Open your link again")


def test_a_phone_used_at_home_still_takes_a_code_in_the_clinic(study, phone, at_home, patient):
    at_home.deliver([at_home.tap("leave")])
    assert 'name="code"' in phone.get(reverse("answer"), {"code": "FROM-A-QR"}).text
    code = sittings.issue_code(patient=patient, by=BY)
    assert phone.showing() == "waiting"
    assert NAME in phone.enter(code).text


@pytest.mark.parametrize("confirmed", [False, True])
def test_an_idle_tablet_shows_no_name_until_it_is_touched(
    study, tablet, clock, settings, confirmed
):
    patient = enrol(study, "P-unborn", name=NAME)  # with no year of birth to ask
    sitting = sittings.send_to_tablet(patient=patient, tablet=tablet.record, by=BY)
    if confirmed:
        tablet.confirm(sitting)
    clock.shift(settings.TABLET_LOCK_AFTER)
    assert not any(secret in tablet.screen().text for secret in (NAME, patient.code))
    tablet.confirm(sitting, uncover="")
    assert f"Is this you? {NAME}" in words(tablet.screen())


def test_uncovering_does_not_skip_the_year_of_birth(page, tablet, clock, settings):
    clock.shift(settings.TABLET_LOCK_AFTER)
    tablet.confirm(page.sitting, uncover="")
    assert tablet.showing() == "resume"


def test_a_page_that_locked_a_moment_early_locks_only_its_own_sitting(page, tablet):
    tablet.get(reverse("answer"), {"locked": page.sitting.pk + 1})
    assert tablet.showing() == "questions"
    tablet.get(reverse("answer"), {"locked": page.sitting.pk})
    assert tablet.showing() == "resume"


def look(device):
    """The language and text size of the device's screen."""
    shown = device.screen()
    return shown.context["book"].language, shown.context.get("text_size")


def test_choices_made_before_start_reach_the_questions(patient):
    phone, code = Device(), sittings.issue_code(patient=patient, by=BY)
    phone.post(reverse("enter-code"), {"code": code, "language": "pt", "size": 2})
    assert look(phone) == ("pt", 2)


@pytest.mark.parametrize("language", ["", "zh-hans"])
def test_without_a_choice_on_offer_the_patients_own_language_is_used(patient, language):
    phone, code = Device(), sittings.issue_code(patient=patient, by=BY)
    phone.post(reverse("enter-code"), {"code": code, "language": language, "size": "huge"})
    assert phone.screen().context["book"].language == "en"


def test_a_resumed_sitting_keeps_the_choices_and_the_next_patient_gets_none(
    study, patient, page, tablet
):
    page.deliver([page.tap("language", language="pt"), page.tap("size", size=1)])
    tablet.open_for(enrol(study, "P2"))
    assert look(tablet) == ("en", 0)
    tablet.open_for(patient)
    assert look(tablet) == ("pt", 1)


def test_a_language_that_the_patient_did_not_choose_follows_their_record(patient, page, tablet):
    seen = details.current_details(patient)
    details.edit(patient=patient, seen=seen, wanted={"language": "pt"}, reason="", by=BY)
    tablet.open_for(patient)
    assert tablet.screen().context["book"].language == "pt"


def test_the_link_opens_in_the_language_and_size_chosen_before(phone, at_home):
    at_home.deliver([at_home.tap("language", language="pt"), at_home.tap("size", size=2)])
    shown = Device().get(phone.link)
    assert (shown.context["book"].language, shown.context["text_size"]) == ("pt", 2)
    phone.post(phone.link, {"language": "en", "size": 1})
    assert look(phone) == ("en", 1)
