import re

from django.urls import reverse

from questionnaires.editor import drafts
from tests import cast


def policy_of(reply):
    directives = (each.split() for each in reply["Content-Security-Policy"].split(";"))
    return {name: set(sources) for name, *sources in directives}


def test_a_staff_page_allows_no_inline_script_and_no_other_host(client, db):
    policy = policy_of(client.get(reverse("sign-in")))
    assert policy["default-src"] == policy["script-src"] == {"'self'"}
    assert set().union(*policy.values()) == {"'self'", "'none'", "data:"}


def test_a_patients_page_allows_its_own_script_by_a_nonce_that_is_never_repeated(client, db):
    first, second = client.get(reverse("answer")), client.get(reverse("answer"))
    (nonce,) = re.findall(r'<script nonce="(.+?)">', first.text)
    assert policy_of(first)["script-src"] == {"'self'", f"'nonce-{nonce}'"}
    assert nonce not in second.text
    assert policy_of(first)["frame-ancestors"] == {"'none'"}


def test_the_editors_preview_may_be_framed_by_candor_alone(signed_in):
    draft = drafts.create(data=cast.instrument().to_data(), notes=[], by=cast.BY)
    reply = signed_in("investigator").get(reverse("preview-draft", args=[draft.pk]))
    assert (reply.status_code, policy_of(reply)["frame-ancestors"]) == (200, {"'self'"})
