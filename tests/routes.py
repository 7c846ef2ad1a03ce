"""Every route, who may use it, and an address for it. The records are of a patient in Lisbon."""

from django.db import transaction
from django.urls import reverse

from accounts import api_tokens
from accounts.models import Mail
from patients.models import Alert, HeldAnswers
from questionnaires.editor import drafts
from tests.analytics.reporting import frozen
from tests.cast import BY
from tests.exchange.exporting import finished_export
from tests.exchange.files import checked_upload

RUNS_VISITS = {"administrator", "coordinator"}
SEES_NAMES = RUNS_VISITS | {"clinician"}
SEES_PATIENT = SEES_NAMES | {"investigator", "monitor"}
ANALYSES = {"administrator", "investigator"}
SEES_RESULTS = ANALYSES | {"monitor"}
MEMBERS = SEES_PATIENT | {"elsewhere"}
MANAGES = {"administrator", "operator"}
EVERYONE = MEMBERS | {"operator", "outsider", "neighbour"}
AUTHORS = {"administrator", "investigator", "operator", "neighbour"}
# The route, what its address needs, and who may use it.
STAFF_ROUTES = {
    "today": ("", EVERYONE),
    "tablets": ("", EVERYONE),
    "studies": ("", EVERYONE),
    "new-study": ("", {"operator"}),
    "study": ("study", MEMBERS | MANAGES),
    "protocol": ("study", MEMBERS | MANAGES),
    "protocol-file": ("study", MEMBERS | MANAGES),
    "instruments": ("", EVERYONE),
    "instrument": ("instrument", EVERYONE),
    "compare-versions": ("instrument number", EVERYONE),
    "instrument-file": ("instrument number", EVERYONE),
    "wording-sheet": ("instrument number", EVERYONE),
    "try-instrument": ("instrument number", EVERYONE),
    "try-draft": ("draft", EVERYONE),
    "wording": ("instrument number", AUTHORS),
    "copy-instrument": ("instrument number", AUTHORS),
    "new-draft": ("", AUTHORS),
    "convert": ("", AUTHORS),
    "draft": ("draft", AUTHORS),
    "preview-draft": ("draft", AUTHORS),
    "panel": ("draft", AUTHORS),
    "short-form": ("study instrument", SEES_RESULTS),
    "review-draft": ("draft", AUTHORS),
    "stand-ins": ("study", MANAGES),
    "move-version": ("study instrument number", MANAGES),
    "draft-study": ("", {"operator"}),
    "amend": ("study", MANAGES),
    "review-amendment": ("study", MANAGES),
    "intake": ("study", RUNS_VISITS | {"elsewhere"}),
    "intake-sheet": ("study", RUNS_VISITS | {"elsewhere"}),
    "members": ("study", MANAGES),
    "remove-member": ("study membership", MANAGES),
    "allow-export": ("study membership", MANAGES),
    "data": ("study", MEMBERS),
    "upload": ("study", RUNS_VISITS | {"elsewhere", "investigator"}),
    "import": ("study import", {"coordinator"}),
    "discard-import": ("study import", {"coordinator"}),
    "export": ("study", {"investigator"}),
    "download-export": ("study export", {"investigator"}),
    "audit": ("study", {"administrator", "monitor"}),
    "patients": ("study", MEMBERS),
    "enrol": ("study", RUNS_VISITS | {"elsewhere"}),
    "reports": ("study", SEES_RESULTS),
    "report": ("study instrument kind", SEES_RESULTS),
    "download-report": ("study instrument kind format", SEES_RESULTS),
    "retry-analysis": ("study instrument kind", SEES_RESULTS),
    "freeze-report": ("study instrument kind", ANALYSES),
    "frozen-report": ("study frozen", SEES_RESULTS),
    "download-frozen": ("study frozen format", SEES_RESULTS),
    "plan": ("study", SEES_RESULTS),
    "save-plan": ("study", ANALYSES),
    "blinding": ("study", MANAGES),
    "revoke-tablet": ("tablet", RUNS_VISITS),
    "patient": ("patient", SEES_PATIENT),
    "event": ("patient event", RUNS_VISITS),
    "hand-out": ("patient", RUNS_VISITS),
    "response": ("response", SEES_PATIENT),
    "correct": ("response", RUNS_VISITS),
    "void": ("response", RUNS_VISITS),
    "held": ("held", RUNS_VISITS),
    "calendar": ("", EVERYONE),
    "alerts": ("", EVERYONE),
    "outbox": ("", EVERYONE),
    "retry-mail": ("mail", RUNS_VISITS),
    "retry-all-mail": ("", {"operator"}),
    "acknowledge": ("alert", {"administrator", "clinician"}),
    "compliance": ("study", MEMBERS),
    "visits": ("study", MEMBERS),
    "rename-tablet": ("tablet", RUNS_VISITS),
    "history": ("patient", SEES_PATIENT),
    "edit-patient": ("patient", RUNS_VISITS),
    "add-visit": ("patient", RUNS_VISITS),
    "leaving": ("patient", RUNS_VISITS),
    "reinstate": ("patient", RUNS_VISITS),
    "visit": ("visit", RUNS_VISITS),
    "paper": ("visit", RUNS_VISITS),
    "key-in": ("visit instrument mode", RUNS_VISITS),
    "account": ("", EVERYONE),
    "presence": ("", EVERYONE),
    "set-up-second-factor": ("", EVERYONE),
    "staff": ("", {"operator"}),
    "status": ("", {"operator"}),
    "change-account": ("user", {"operator"}),
    "set-policy": ("", {"operator"}),
    "staff-audit": ("", {"operator"}),
    "staff-audit-file": ("", {"operator"}),
    "audit-file": ("study", {"administrator", "monitor"}),
    "erase": ("patient", {"administrator"}),
    "tokens": ("", EVERYONE),
    "revoke-token": ("token", {"investigator"}),
    "note-help": ("response", RUNS_VISITS),
}
PUBLIC_ROUTES = {
    *("home", "health", "sign-in", "give-code", "forgotten", "sign-out", "join", "rate"),
    *("answer", "enter-code", "confirm", "thanks", "taps", "pulse", "plain-form", "home-link"),
    "carry-on",
}


def addresses(study, staff, patient, tablet, page, response):
    """Make a record of each kind, and return the address of each staff route."""
    page.answer(dry=3)
    parts = {
        "study": study.code,
        "membership": staff["clinician"].memberships.get().pk,
        "instrument": "mouth",
        "kind": "validation",
        "frozen": frozen(study, by=staff["investigator"]).pk,
        "format": "html",
        "tablet": tablet.record.pk,
        "patient": patient.pk,
        "event": "treatment_end",
        "response": response.pk,
        "held": HeldAnswers.objects.get().pk,
        "alert": Alert.objects.create(response=response, about="Pain").pk,
        "visit": response.visit_id,
        "mail": Mail.objects.create(
            subject="Hello", state="failed", study_id=study.pk, site_id=patient.site_id
        ).pk,
        "mode": "paper",
        "user": staff["monitor"].pk,
        "number": 1,
        "draft": drafts.create(data=response.instrument.to_data(), by=BY).pk,
        "token": api_tokens.find(api_tokens.issue(name="R", days=1, by=staff["investigator"])).pk,
        "import": checked_upload(study, staff["coordinator"]).pk,
        "export": finished_export(study, staff["investigator"], free_text=True).pk,
    }
    return {
        route: reverse(route, args=[parts[name] for name in needs.split()])
        for route, (needs, _) in STAFF_ROUTES.items()
    }


def try_out(browser, address):
    """The replies to a GET and a POST, whichever the route takes. What they do is undone."""
    with transaction.atomic():
        replies = [browser.get(address), browser.post(address)]
        for reply in replies:
            reply.shown = reply.getvalue().decode(errors="replace")
        transaction.set_rollback(True)
    return [reply for reply in replies if reply.status_code != 405]
