"""A double click, a reload or Back repeats no staff write."""

import re
from copy import deepcopy
from pathlib import Path

import pytest
from django.conf import settings
from django.contrib.sessions.models import Session
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test import Client
from django.urls import reverse

from accounts import api_tokens, invitations, tasks
from accounts.models import AuditEntry, Mail
from patients import attendance
from patients.models import Patient, Sitting, Visit
from questionnaires.editor import drafts
from questionnaires.models import Draft, Rater
from tests import cast
from tests.pages import form_with, forms_on
from tests.threads import at_once

VISIT = {"instruments": "mouth", "reason": "Unwell"}
PASSWORD = "three unrelated words"


def extra_visit(browser, patient):
    return form_with("days", browser.get(reverse("add-visit", args=[patient.pk])))


def extra_visits():
    return Visit.objects.filter(scheduled=False).count()


def as_it_was(browser):
    """The same browser if it never gets the next reply, as after the first of two clicks."""
    twin = Client()
    twin.cookies = deepcopy(browser.cookies)
    return twin


def writes():
    return AuditEntry.objects.exclude(action__endswith="viewed").count()


def everything_stored():
    with connection.cursor() as cursor:
        rows = []
        for table in connection.introspection.table_names():
            cursor.execute(f'SELECT * FROM "{table}"')
            rows += [[bytes(v) if isinstance(v, memoryview) else v for v in r] for r in cursor]
    return str([rows, [session.get_decoded() for session in Session.objects.all()]])


def test_a_form_sent_twice_is_carried_out_once_and_a_fresh_one_again(signed_in, patient, clock):
    browser = signed_in("coordinator")
    form = extra_visit(browser, patient)
    assert form.send(**VISIT).url == form.send(**VISIT).url
    assert extra_visits() == 1
    clock.shift(60)
    assert "You had sent that form already" in form.send(**VISIT, follow=True).text
    clock.shift(20 * 60)
    tasks.forget_sent_forms()
    assert "Nothing was done a second time" in form.send(**VISIT).text
    assert extra_visits() == 1
    extra_visit(browser, patient).send(**VISIT)
    assert extra_visits() == 2


@pytest.mark.django_db(transaction=True)
def test_of_requests_at_once_one_writes_and_all_get_its_secret(signed_in):
    browser = signed_in("investigator")
    form = form_with("days", browser.get(reverse("tokens")))
    clicks = [lambda b=as_it_was(browser): form.send(b, name="R") for _ in range(4)]  # noqa: B008
    shown = {re.search(SECRETS["token"], page.text)[1] for page in at_once(*clicks)}
    assert len(shown) == 1
    assert api_tokens.find(shown.pop()).user.api_tokens.count() == 1


CODE = r"\b([2-9A-Z]{4}-[2-9A-Z]{4})\b"
SECRETS = {
    "password link": r"/join/([\w-]+)/",
    "invitation": r"/join/([\w-]+)/",
    "pairing code": CODE,
    "patient code": CODE,
    "patient link": r"/my/([\w-]+)/",
    "token": r"(candor_[\w-]{40,})",
    "expert link": r"/rate/([\w-]+)/",
}


@pytest.mark.parametrize("kind", SECRETS)
def test_a_repeat_shows_the_same_secret_which_is_stored_nowhere(kind, signed_in, patient):
    draft = drafts.create(data=cast.instrument().to_data(), by=cast.BY)
    member = {"email": "new@example.org", "name": "New", "role": "monitor"}
    who, route, args, name, typed = {
        "password link": ("operator", "staff", [], "action", {"action": "link"}),
        "invitation": ("administrator", "members", ["oral"], "email", member),
        "pairing code": ("coordinator", "tablets", [], "name", {"name": "Tab"}),
        "patient code": ("coordinator", "today", [], "code", {"code": ""}),
        "patient link": ("coordinator", "patient", [patient.pk], "link", {"link": ""}),
        "token": ("investigator", "tokens", [], "days", {"name": "R"}),
        "expert link": ("investigator", "panel", [draft.pk], "kind", {"do": "invite", "name": "E"}),
    }[kind]
    form = form_with(name, signed_in(who).get(reverse(route, args=args)))
    secret = re.search(SECRETS[kind], form.send(**typed).text)[1]
    before = writes()
    assert secret in form.send(**typed).text
    assert writes() == before
    assert secret not in everything_stored()
    assert Rater.objects.count() == (kind == "expert link")
    assert bool(invitations.find(secret)) == (kind in ("password link", "invitation"))


def test_a_secret_is_not_shown_again_to_another_session_or_after_an_idle_sign_out(
    signed_in, settings, clock
):
    settings.STAFF_IDLE_AFTER = 60
    browser = signed_in("investigator")
    form = form_with("days", browser.get(reverse("tokens")))
    secret = re.search(SECRETS["token"], form.send(name="R").text)[1]
    before = writes()
    for other in (signed_in("investigator"), signed_in("monitor")):
        assert secret not in form.send(other, name="R").text
    assert writes() == before
    clock.shift(120)
    assert form.send(name="R").url.startswith(reverse("sign-in"))


def test_a_second_click_on_send_leaves_the_patient_on_the_tablet(signed_in, patient, tablet):
    form = form_with("tablet", signed_in("coordinator").get(reverse("today")))
    for _ in range(2):
        form.send(tablet=tablet.record.pk)
    assert Sitting.objects.get().ended_at is None


@pytest.mark.parametrize("got_first_reply", [False, True])
def test_a_second_click_on_start_here_still_leads_to_the_patient(
    signed_in, patient, got_first_reply
):
    browser = signed_in("coordinator")
    form = form_with("here", browser.get(reverse("today")))
    form.send(browser if got_first_reply else as_it_was(browser), here="")
    assert form.send(here="", follow=True).templates[0].name == "tablet/confirm.html"
    assert browser.get(reverse("today")).url.startswith(reverse("sign-in"))


def test_a_second_click_on_a_password_link_signs_in(signed_in):
    made = form_with("action", signed_in("operator").get(reverse("staff"))).send(action="link")
    browser = Client(enforce_csrf_checks=True)
    form = form_with("again", browser.get(re.search(r"/join/[\w-]+/", made.text)[0]))
    typed = {"name": "New", "password": PASSWORD, "again": PASSWORD}
    form.send(as_it_was(browser), **typed)
    form.send(**typed)
    assert browser.get(reverse("account")).status_code == 200
    assert PASSWORD not in everything_stored()


def test_a_forgotten_password_gets_one_mail(staff, settings):
    settings.EMAIL_HOST = "127.0.0.1"
    staff["monitor"].set_password(PASSWORD)
    staff["monitor"].save()
    form = form_with("email", Client().get(reverse("forgotten")))
    for _ in range(2):
        form.send(email="monitor@example.org")
    assert invitations.find(re.search(r"/join/([\w-]+)/", Mail.objects.get().body)[1])


def test_an_upload_is_told_from_another_by_its_content(signed_in):
    form = form_with("definition", signed_in("investigator").get(reverse("new-draft")))
    for code in ("one", "one", "two"):
        source = cast.INSTRUMENT.replace("code: mouth", f"code: {code}")
        form.send(definition=SimpleUploadedFile("m.yaml", source.encode()))
    assert [draft.code for draft in Draft.objects.order_by("pk")] == ["one", "two"]


def test_a_refused_form_can_be_mended_or_sent_again_once_the_cause_is_gone(signed_in, patient):
    form = extra_visit(signed_in("coordinator"), patient)
    assert form.send(instruments="mouth").status_code == 200
    Patient.objects.update(left_on=patient.site.day(), left_because="withdrew")
    assert "had left" in form.send(**VISIT).text
    attendance.reinstate(patient=patient, reason="A mistake", by=cast.BY)
    form.send(**VISIT)
    assert extra_visits() == 1


def test_a_program_that_sends_no_key_is_obeyed_each_time(signed_in, patient):
    browser, given = signed_in("coordinator"), VISIT | {"day": "2027-03-10", "days": 1}
    for _ in range(2):
        browser.post(reverse("add-visit", args=[patient.pk]), given)
    assert extra_visits() == 2


@pytest.mark.parametrize("headers", [{"HX-Request": "true"}, {}])
def test_today_is_fresh_each_time_that_its_form_is_sent(signed_in, study, headers):
    form = form_with("q", signed_in("coordinator").get(reverse("today")))
    for code in ("P7", "P8"):
        cast.enrol(study, code)
        assert code in form.browser.post(form.action, form.values, headers=headers).text


def test_after_a_failure_the_user_decides_whether_to_send_again(signed_in, patient, monkeypatch):
    browser = signed_in("coordinator")
    browser.raise_request_exception = False
    form = extra_visit(browser, patient)
    with monkeypatch.context() as broken:
        broken.setattr(attendance.audit, "record", None)
        assert form.send(**VISIT).status_code == 500
    page = form.send(**VISIT)
    assert ("may or may not be saved" in page.text, extra_visits()) == (True, 0)
    form_with("reason", page).send()
    assert extra_visits() == 1


@pytest.mark.slow
def test_every_form_on_every_staff_page_has_a_key_of_its_own(addresses, signed_in):
    browsers = [
        signed_in(who) for who in ("administrator", "investigator", "coordinator", "operator")
    ]
    pages = [browser.get(address) for browser in browsers for address in addresses.values()]
    pages += [Client().get(reverse("sign-in"))]
    shown = [page for page in pages if "html" in page["Content-Type"] and not page.streaming]
    keys = [(form.action, form.values.get("form-key")) for p in shown for form in forms_on(p)]
    assert len(keys) > 100
    assert [action for action, key in keys if not key] == []
    assert len({key for _, key in keys}) == len(keys)


def test_no_template_has_a_form_that_misses_the_guard():
    """This reaches the forms that only some states show. htmx's posts are not guarded."""
    folder = Path(settings.ASSETS, "templates")
    sources = {str(path.relative_to(folder)): path.read_text() for path in folder.rglob("*.html")}
    keyless = {
        name
        for name, source in sources.items()
        for form in re.findall(r'<form[^>]*method="post".*?</form>', source, re.DOTALL)
        if "{% csrf_token %}" not in form
    }
    # Patients and raters, who are not staff, have pages of their own.
    assert {name for name in keyless if not name.startswith("tablet/")} == {"panel/expert.html"}
    only_read = {"patients/today.html", "patients/filters.html", "analytics/short_form.html"}
    assert {name for name, s in sources.items() if re.search("hx-(post|boost)", s)} == only_read
