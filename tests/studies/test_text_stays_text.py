"""Markup in everything that people write, and then every page, file name and mail."""

import pytest
from django.db.models import Value
from django.db.models.functions import Concat
from django.urls import reverse

from accounts import mail
from accounts.models import Mail, User
from patients import responses
from patients.home import reminders
from patients.models import Alert, Identity, Patient, Tablet
from questionnaires.definition import Instrument
from studies.creation import create_study
from studies.protocol import Protocol
from tests import cast
from tests.analytics.reporting import computed
from tests.routes import try_out

MARKUP = "\"'></script></title><zz zz=1>"
WORDS = {"title", "name", "label", "text", "contact", "description", "unit", "en", "pt"}


def marked(data, key=""):
    if isinstance(data, dict):
        return {name: marked(value, name) for name, value in data.items()}
    if isinstance(data, list):
        return [marked(each) for each in data]
    return data + MARKUP if key in WORDS and isinstance(data, str) else data


@pytest.fixture
def study(db, clock):
    instrument = cast.instrument().to_data()
    protocol = Protocol.from_yaml(cast.PROTOCOL, name="").to_data()
    for part in (*instrument["scales"], *protocol["timepoints"]):
        part["title"] = "Titled"
    protocol["arms"].append(MARKUP)
    protocol["sites"][0]["name"] = "Lisbon\r\nBcc: other@example.org\r\n"
    return create_study(
        protocol=Protocol.model_validate(marked(protocol)),
        instruments=[Instrument.model_validate(marked(instrument))],
        by=cast.BY,
    )


@pytest.mark.slow
def test_on_every_page(addresses, study, staff, signed_in, response, tablet):
    responses.correct(response=response, changes={"note": MARKUP}, reason=MARKUP, by=cast.BY)
    for model, field in (
        (User, "name"),
        (Patient, "code"),
        (Identity, "name"),
        (Tablet, "name"),
        (Alert, "about"),
    ):
        model.objects.update(**{field: Concat(field, Value(MARKUP))})
    for kind in ("dashboard", "outcomes", "validation"):
        computed(study, kind)
    pages = [*addresses.values(), reverse("report", args=["oral", "mouth", "outcomes"])]
    browsers = [signed_in(who) for who in ("administrator", "operator", "investigator")]
    replies = [reply for page in pages for browser in browsers for reply in try_out(browser, page)]
    shown = [reply.shown for reply in replies if "html" in reply.get("Content-Type", "")]
    tablet.open_for(cast.enrol(study, "P2", name=MARKUP))
    shown.append(tablet.screen().text)
    assert sum("&lt;zz" in page for page in shown) > 100
    assert [page[:300] for page in shown if "<zz" in page] == []
    names = [reply["Content-Disposition"] for reply in replies if "Content-Disposition" in reply]
    assert names
    assert not any("zz" in name for name in names)


def test_in_mail(study, smtp):
    cast.enrol(study, "P2", email="zq@example.org")
    reminders.write_due()
    Mail.objects.update(subject="Hello\r\nBcc: other@example.org")
    mail.send_waiting()
    (letter,) = smtp.received
    assert (letter["To"], letter["Bcc"], letter.get_content_type()) == (
        "zq@example.org",
        None,
        "text/plain",
    )
    assert MARKUP in letter.get_content()
