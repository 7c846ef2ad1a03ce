from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from studies import members
from studies.models import Study
from studies.protocol import Protocol
from tests.cast import BY, INSTRUMENT, PROTOCOL, enrol


def upload(browser, protocol):
    files = {
        "protocol": SimpleUploadedFile("protocol.yaml", protocol.encode()),
        "instrument": SimpleUploadedFile("mouth.yaml", INSTRUMENT.encode()),
    }
    return browser.post(reverse("new-study"), files, follow=True)


def test_whoever_uploads_a_protocol_administers_the_study(staff, signed_in):
    reply = upload(signed_in("operator"), PROTOCOL.replace("code: oral", "code: other"))
    held = staff["operator"].memberships.get()
    assert (held.study.code, held.role) == ("other", "administrator")
    assert "The study is created." in reply.text


def test_a_fault_in_a_protocol_is_shown_on_the_form(signed_in):
    reply = upload(signed_in("operator"), PROTOCOL.replace("Europe/Lisbon", "Europe/Lisbn"))
    assert "did you mean Europe/Lisbon" in reply.text
    assert Study.objects.count() == 1


def test_the_protocol_downloaded_is_the_protocol_in_use(study, signed_in):
    content = signed_in("monitor").get(reverse("protocol-file", args=["oral"])).content
    assert Protocol.from_yaml(content, name="oral.yaml").to_data() == study.protocol.to_data()


def test_a_monitor_of_one_site_reads_only_its_audit_trail(study, staff, patient, signed_in):
    enrol(study, "P2", site="la")
    members.grant(study=study, user=staff["outsider"], role="monitor", site=patient.site, by=BY)
    page = signed_in("outsider").get(reverse("audit", args=["oral"])).context["page"]
    assert {entry.site_id for entry in page} == {patient.site_id}
