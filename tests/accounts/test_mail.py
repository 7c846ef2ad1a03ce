"""Mail against a real server on loopback: TLS, each kind of failure, and trying again."""

import os
import ssl
import subprocess
import sys
from datetime import timedelta

import pytest
from django.db import connection
from django.test import Client
from django.urls import reverse

from accounts import mail
from accounts.models import Mail
from config import mail_server
from config import settings as installed
from patients import alerts, erasure, tasks
from patients.home import links, reminders
from patients.models import Alert
from tests import cast
from tests.accounts.colleagues import change, give_password
from tests.candor.commands import candor
from tests.cast import BY, audited
from tests.mail import Authority, secure_server

ADDRESS, SECRET = "zq@patients.example", "s3cret"
SCHEMES = ["smtp+starttls", "smtps"]


@pytest.fixture
def study(db, clock):
    return cast.open_study(cast.PROTOCOL + "alerts: [{instrument: mouth, item: pain, over: 30}]")


@pytest.fixture
def authority(tmp_path):
    return Authority(tmp_path)


@pytest.fixture
def connect(settings):
    """Sets Candor up as CANDOR_SMTP_URL does."""

    def connect(server, scheme, user=f"candor:{SECRET}@"):
        settings.EMAIL_BACKEND = getattr(
            installed, "EMAIL_BACKEND", "django.core.mail.backends.smtp.EmailBackend"
        )
        for name, value in mail_server.parse(f"{scheme}://{user}127.0.0.1:{server.port}").items():
            setattr(settings, name, value)

    return connect


@pytest.fixture
def serve(authority, connect):
    """Starts a server with a certificate from the hospital's authority, and points Candor at it."""
    servers = []

    def serve(scheme, **certificate):
        servers.append(secure_server(scheme, authority.server_context(**certificate), SECRET))
        servers[-1].start()
        connect(servers[-1], scheme)
        return servers[-1]

    yield serve
    for server in servers:
        server.stop()


@pytest.fixture
def status(signed_in):
    return lambda: signed_in("operator").get(reverse("status")).text


def try_to_send(to=ADDRESS):
    letter = Mail.objects.create(to=to, subject="Hello", body="Good morning")
    mail.send_waiting()
    letter.refresh_from_db()
    return letter


@pytest.mark.parametrize("scheme", SCHEMES)
def test_mail_waits_for_an_untrusted_server_and_goes_once_its_authority_is_named(
    serve, authority, settings, status, clock, scheme
):
    server = serve(scheme)
    assert (try_to_send().state, server.received) == ("queued", [])
    assert "certificate is not trusted" in status()
    assert "CANDOR_SMTP_CA_FILE" in candor("status").stdout
    settings.SMTP_CA_FILE = str(authority.file)
    clock.shift(timedelta(minutes=1))
    mail.send_waiting()
    assert (Mail.objects.get().state, len(server.to(ADDRESS))) == ("sent", 1)
    assert "certificate" not in status()


def test_the_authority_is_named_in_the_environment(authority, tmp_path):
    code = (
        "import django; django.setup(); from django.core import mail;"
        "print(mail.get_connection().ssl_context.get_ca_certs())"
    )
    named = {"CANDOR_SMTP_CA_FILE": str(authority.file), "CANDOR_HOME": str(tmp_path)}
    named["DJANGO_SETTINGS_MODULE"] = "config.settings"
    assert "'Hospital'" in subprocess.check_output(
        [sys.executable, "-c", code], env=os.environ | named, text=True
    )


@pytest.mark.parametrize("form", ["DER", "the server's own"])
def test_the_file_may_be_in_der_form_or_hold_the_servers_own_certificate(
    db, serve, authority, settings, tmp_path, form
):
    serve("smtps")
    (tmp_path / "ca.cer").write_bytes(ssl.PEM_cert_to_DER_cert(authority.file.read_text()))
    settings.SMTP_CA_FILE = str(tmp_path / ("ca.cer" if form == "DER" else "server.pem"))
    assert try_to_send().state == "sent"


@pytest.mark.slow
@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize(
    ("certificate", "words"),
    [({"name": "DNS:other.example"}, "is for another name"), ({"days": 0}, "has expired")],
)
def test_naming_an_authority_does_not_excuse_a_bad_certificate(
    serve, authority, settings, status, scheme, certificate, words
):
    server, settings.SMTP_CA_FILE = serve(scheme, **certificate), str(authority.file)
    assert (try_to_send().state, server.received) == ("queued", [])
    assert words in status()


@pytest.mark.slow
@pytest.mark.parametrize("content", [None, b"", b"Not a certificate", b"-----BEGIN NOTHING"])
def test_status_names_an_unusable_authority_file_before_any_mail_fails(
    serve, settings, status, tmp_path, content
):
    serve("smtps")
    settings.SMTP_CA_FILE = str(file := tmp_path / "given.pem")
    if content is not None:
        file.write_bytes(content)
    assert "file cannot be used" in status()
    assert try_to_send().state == "queued"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("scheme", "user", "words"),
    [
        ("smtp+starttls", "candor:wrong@", "user name and password"),
        ("smtp+starttls", "candor:pal%C3%A1vra@", "user name and password"),
        ("smtp+starttls", "", "user name and password"),
        ("smtp", "", "do not agree on encryption"),
        ("smtps", "", "do not agree on encryption"),
    ],
)
def test_a_wrong_setting_gives_up_no_mail_and_is_named(
    serve, connect, authority, settings, status, scheme, user, words
):
    settings.SMTP_CA_FILE = str(authority.file)
    connect(serve("smtp+starttls"), scheme, user)
    assert try_to_send().state == "queued"
    assert words in status()


def test_no_mail_goes_in_the_clear_to_a_server_without_starttls(smtp, connect, status):
    connect(smtp, "smtp+starttls")
    assert (try_to_send().state, smtp.received) == ("queued", [])
    assert "do not agree on encryption" in status()


@pytest.mark.parametrize(
    ("step", "reply", "state", "words"),
    [
        ("MAIL", "553 Not your address", "queued", "does not let Candor send"),
        ("RCPT", f"554 5.7.1 <{ADDRESS}>: Relay access denied", "queued", "not let Candor send"),
        ("RCPT", "450 Greylisted", "queued", "try later"),
        ("RCPT", f"550 5.1.1 <{ADDRESS}> is unknown", "failed", "address was refused"),
        ("DATA", "451 Out of memory", "queued", "try later"),
        ("DATA", "554 Looks like spam", "failed", "refused the message"),
        ("QUIT", "421 Going down", "sent", "None waiting"),
    ],
)
def test_only_a_refusal_of_the_mail_itself_is_final(smtp, status, step, reply, state, words):
    smtp.replies[step] = reply
    assert try_to_send().state == state
    assert words in status()
    assert ADDRESS not in status()


def test_a_malformed_sender_waits_and_a_malformed_recipient_fails(db, smtp, settings):
    assert try_to_send("a@b@c").state == "failed"
    settings.DEFAULT_FROM_EMAIL = "Candor <a@b@c>"
    assert try_to_send().state == "queued"


@pytest.fixture
def invited(study):
    patient = cast.enrol(study, "P1", email=ADDRESS)
    reminders.write_due()
    return patient


@pytest.fixture
def give_up(smtp):
    """Makes every waiting mail fail for good, and then mends the server."""

    def give_up():
        smtp.replies["DATA"] = "554 No"
        tasks.send_mail()
        assert set(Mail.objects.values_list("state", flat=True)) == {"failed"}
        smtp.replies.clear()

    return give_up


def retry_all():
    said = candor("mail", "retry").stdout
    tasks.send_mail()
    return said


def test_mail_is_given_up_after_twelve_tries_and_an_administrator_queues_it_again(
    invited, smtp, signed_in, status, clock
):
    smtp.stop()
    for _ in range(mail.MOST_ATTEMPTS):
        clock.shift(timedelta(hours=4))
        mail.send_waiting()
    assert Mail.objects.get().state == "failed"
    assert "cannot be reached" in status()
    assert "Try 1 failed mail again now" in status()
    smtp.start()
    operator = signed_in("operator")
    pages = [operator.post(reverse("retry-all-mail"), follow=True) for _ in range(2)]
    tasks.send_mail()
    assert "1 mail will be tried again" in pages[0].text
    assert len(smtp.to(ADDRESS)) == audited("mail queued again").count() == 1
    assert "nothing to try again" in retry_all()


def test_a_coordinator_reads_the_reason_and_tries_one_mail_again(invited, smtp, give_up, signed_in):
    give_up()
    browser, address = signed_in("coordinator"), reverse("retry-mail", args=[Mail.objects.get().pk])
    page = browser.get(reverse("outbox")).text
    assert "The mail server refused the message." in page
    assert "system administrator</summary><small>554 No</small>" in page
    assert address in page
    browser.post(address)
    tasks.send_mail()
    assert len(smtp.to(ADDRESS)) == 1


def test_trying_again_cuts_short_the_wait_after_a_failure(invited, smtp):
    smtp.stop()
    tasks.send_mail()
    smtp.start()
    retry_all()
    assert len(smtp.received) == 1


@pytest.mark.parametrize("since", ["answered", "erased", "revoked", "closed"])
def test_a_reminder_that_is_no_longer_needed_is_not_sent_again(
    invited, tablet, smtp, give_up, clock, since
):
    give_up()
    {
        "answered": lambda: tablet.open_for(invited).finish(dry=1),
        "erased": lambda: erasure.erase_identity(patient=invited, reason="Asked", by=BY),
        "revoked": lambda: links.revoke_all(patient=invited, by=BY),
        "closed": lambda: clock.shift(timedelta(days=4)),
    }[since]()
    assert "tried again" not in retry_all()
    assert (smtp.received, Mail.objects.get().state) == ([], "cancelled")


@pytest.mark.parametrize(("reply", "state"), [("250 OK", "sent"), (f"451 {ADDRESS}", "cancelled")])
def test_an_identity_erased_while_its_mail_is_being_sent_stays_erased(invited, smtp, reply, state):
    def erase_after_the_claim(execute, sql, values, *rest):
        result = execute(sql, values, *rest)
        if sql.startswith("UPDATE") and values[0] == "claimed":
            erasure.erase_identity(patient=invited, reason="Asked", by=BY)
        return result

    smtp.replies["DATA"] = reply
    with connection.execute_wrapper(erase_after_the_claim):
        mail.send_waiting()
    assert Mail.objects.values_list("state", "body", "failure").get() == (state, "", "")


def test_of_several_failed_reminders_for_one_visit_only_the_last_is_sent(db, smtp, give_up, clock):
    study = cast.open_study(cast.PROTOCOL.replace("window: [0, 2]", "window: [0, 9]"))
    cast.enrol(study, "P1", email=ADDRESS)
    for _ in range(2):
        reminders.write_due()
        give_up()
        clock.shift(timedelta(days=3))
    assert "1 mail will not be sent" in retry_all()
    assert list(Mail.objects.values_list("state", flat=True)) == ["sent", "cancelled"]


@pytest.mark.parametrize(("since", "sent"), [("nothing", 1), ("acknowledged", 0), ("closed", 0)])
def test_an_alerts_mail_is_sent_again_only_while_its_reader_can_act_on_it(
    staff, page, smtp, give_up, signed_in, clock, since, sent
):
    page.finish(**cast.ANSWERS)
    clock.shift(timedelta(minutes=20))
    give_up()
    if since == "acknowledged":
        alerts.acknowledge(alert=Alert.objects.get(), note="Seen", by=staff["clinician"])
    elif since == "closed":
        change(signed_in("operator"), "clinician@example.org", "close")
    retry_all()
    assert len(smtp.received) == sent


@pytest.mark.parametrize(("minutes", "sent"), [(30, 1), (61, 0)])
def test_a_reset_link_that_expired_while_the_server_was_away_is_not_sent(
    staff, smtp, clock, minutes, sent
):
    smtp.stop()
    Client().post(reverse("forgotten"), {"email": give_password(staff["monitor"]).email})
    tasks.send_mail()
    smtp.start()
    clock.shift(timedelta(minutes=minutes))
    tasks.send_mail()
    assert len(smtp.received) == sent
