from datetime import date
from types import SimpleNamespace

import pytest
from django.db import IntegrityError, connection
from django.utils import timezone

from accounts import administration, api_tokens, audit, invitations, second_factor
from accounts.models import AuditEntry
from analytics import freezing, jobs
from analytics.planning import changing
from analytics.shortform import drafting
from exchange.exports import requests
from exchange.imports import uploads
from exchange.imports.choices import Choices
from patients import attendance, details, entry, erasure, responses
from patients.bulk import Pace
from patients.events import move_event
from patients.home import links
from patients.models import HeldAnswers
from patients.tablet import held, pairing, sittings
from patients.version_change.applying import move
from patients.version_change.rescoring import rescore_batch
from questionnaires.editor import drafts
from questionnaires.panel import raters, ratings
from questionnaires.versions import publish
from studies import members, placeholders
from tests import cast
from tests.cast import BY, INSTRUMENT, PROTOCOL, everything
from tests.exchange.exporting import finished_export
from tests.exchange.files import ROWS, bring_in, checked_upload

WHY = {"reason": "Checked", "by": BY}
EXPERT = {"kind": "expert", "language": "en", "name": cast.NAME, "days": 1, "by": BY}
WRITES = {
    "invitation made": lambda s: invitations.invite(email="new@example.org", by=BY),
    "instrument published": lambda s: publish(
        instrument=cast.instrument(INSTRUMENT.replace("version: 1", "version: 2")), by=BY
    ),
    "draft made": lambda s: drafts.create(data={}, by=BY),
    "draft edited": lambda s: drafts.save(
        draft=s.draft, seen=s.content, content=s.content | {"citation": "Us"}, by=BY
    ),
    "draft notes dismissed": lambda s: drafts.dismiss_notes(draft=s.draft, count=1, by=BY),
    "draft discarded": lambda s: drafts.discard(draft=s.draft, by=BY),
    "draft published": lambda s: drafts.publish(draft=s.draft, by=BY),
    "panel criteria set": lambda s: raters.set_criteria(draft=s.draft, criteria=["Apt"], by=BY),
    "rater invited": lambda s: raters.invite(draft=s.draft, **EXPERT),
    "rater link renewed": lambda s: raters.renew(rater=s.rater, days=1, by=BY),
    "rater link revoked": lambda s: raters.revoke(rater=s.rater, by=BY),
    "rater set aside": lambda s: raters.set_aside(rater=s.rater, is_set_aside=True, by=BY),
    "item rated": lambda s: ratings.rate(
        rater=s.rater, item="a", code="dry", shown={}, scores={"Apt": 4}, comment=cast.NAME
    ),
    "item decided": lambda s: ratings.decide(
        draft=s.draft, item=s.content["items"][0]["id"], choice="keep", **WHY
    ),
    "short form drafted": lambda s: drafting.save(
        study=s.study, version=s.done.version, kept=["dry"], by=BY
    ),
    "stand-in wording acknowledged": lambda s: placeholders.acknowledge(
        study=s.study, versions=[s.done.version], by=BY
    ),
    "version changed": lambda s: move(study=s.study, version=s.summed, seen=1, **WHY),
    "responses rescored": lambda s: rescore_batch(batch=s.batch, pace=Pace()),
    "study created": lambda s: cast.open_study(PROTOCOL.replace("code: oral", "code: other")),
    "role given": lambda s: members.grant(
        study=s.study, user=s.staff["outsider"], role="monitor", site=None, by=BY
    ),
    "role taken": lambda s: members.remove_member(
        membership=s.study.memberships.first(), by=s.staff["administrator"]
    ),
    "patient enrolled": lambda s: cast.enrol(s.study, "P9"),
    "date set": lambda s: move_event(patient=s.due, event="enrolled", day=date(2027, 3, 1), **WHY),
    "details edited": lambda s: details.edit(
        patient=s.due,
        seen=details.current_details(s.due),
        wanted={"name": "Other", "language": "pt"},
        **WHY,
    ),
    "visit added": lambda s: attendance.add_visit(
        patient=s.due, day=date(2027, 4, 1), days=1, instruments=["mouth"], **WHY
    ),
    "visit missed": lambda s: attendance.record_missed(
        visit=s.due.visits.first(), because="too ill", note="", by=BY
    ),
    "patient left": lambda s: attendance.record_leaving(
        patient=s.due, because="died", day=date(2027, 3, 10), note="", by=BY
    ),
    "help noted": lambda s: entry.note_help(response=s.done, had_help=True, by=BY),
    "link made": lambda s: links.issue(patient=s.due, by=BY),
    "links revoked": lambda s: links.revoke_all(patient=s.due, by=BY),
    "tablet renamed": lambda s: pairing.rename(tablet=s.tablet, name="Blue", by=BY),
    "tablet added": lambda s: pairing.add_tablet(site=s.due.site, name="New", by=BY),
    "tablet paired": lambda s: pairing.pair(code=s.pairing_code),
    "tablet revoked": lambda s: pairing.revoke(tablet=s.tablet, by=BY),
    "sent to tablet": lambda s: sittings.send_to_tablet(patient=s.due, tablet=s.tablet, by=BY),
    "code issued": lambda s: sittings.issue_code(patient=s.due, by=BY),
    "code entered": lambda s: sittings.claim(code=s.code, tablet=None),
    "started on staff device": lambda s: sittings.start_here(patient=s.due, tablet=None, by=BY),
    "identity confirmed": lambda s: sittings.confirm(
        sitting=s.page.sitting, language="pt", year=None
    ),
    "sitting ended": lambda s: sittings.end(sitting=s.page.sitting, why="stopped", by=BY),
    "response submitted": lambda s: s.page.finish(dry=2),
    "answers held for review": lambda s: s.page.answer(dry=9),
    "response kept unfinished": lambda s: responses.keep_unfinished(response=s.page.response),
    "response corrected": lambda s: responses.correct(response=s.done, changes={"dry": 0}, **WHY),
    "response voided": lambda s: responses.void(response=s.done, **WHY),
    "held answers accepted": lambda s: held.accept(held=HeldAnswers.objects.get(), **WHY),
    "held answers set aside": lambda s: held.set_aside(held=HeldAnswers.objects.get(), **WHY),
    "answers imported": lambda s: bring_in(s.study, ROWS),
    "analysis retried": lambda s: jobs.retry(analysis=s.study.analyses.first(), by=BY),
    "token made": lambda s: api_tokens.issue(name="R", days=1, by=s.staff["monitor"]),
    "token revoked": lambda s: api_tokens.revoke(token=s.token, by=BY),
    "identity erased": lambda s: erasure.erase_identity(patient=s.due, **WHY),
    "account changed": lambda s: administration.change_account(
        user=s.staff["monitor"], is_active=False, by=s.staff["operator"]
    ),
    "sign-in policy set": lambda s: second_factor.require(of_everyone=True, by=BY),
    "second factor removed": lambda s: second_factor.remove(user=s.staff["monitor"], by=BY),
    "plan changed": lambda s: changing.set_plan(
        study=s.study, plan={"factors": 2}, seen=changing.edition(s.study), by=BY
    ),
    "study blinded": lambda s: changing.set_blinding(study=s.study, blinded=True, **WHY),
    "report frozen": lambda s: freezing.freeze(
        analysis=s.study.analyses.first(), name="Paper", seen=0, by=s.staff["investigator"]
    ),
    "export permission given": lambda s: members.allow_export(
        membership=s.staff["monitor"].memberships.get(), may_export=True, by=BY
    ),
    "export permission taken": lambda s: members.allow_export(
        membership=s.staff["investigator"].memberships.get(), may_export=False, by=BY
    ),
    "import uploaded": lambda s: checked_upload(s.study, s.upload.user),
    "import rematched": lambda s: uploads.check_again(
        job=s.upload, seen=1, choices=Choices(), by=s.upload.user
    ),
    "import confirmed": lambda s: uploads.confirm(job=s.upload, seen=1, by=s.upload.user),
    "import discarded": lambda s: uploads.discard(job=s.upload, by=s.upload.user),
    "export requested": lambda s: requests.request_export(
        study=s.study, wanted=s.export.wanted, by=s.export.user
    ),
    "export downloaded": lambda s: requests.download(export=s.export, by=s.export.user),
}


@pytest.fixture
def scene(study, staff, tablet, page, response):
    """Something for each write to act on."""
    page.answer(dry=3)
    jobs.analyses_of(study)
    study.analyses.update(failed_revision=1, computed_at=study.changed_at)
    due = cast.enrol(study, "P2", name=cast.NAME, born=cast.BORN)
    summed = INSTRUMENT.replace("score: mean", "score: sum").replace("version: 1", "version: 5")
    summed = publish(instrument=cast.instrument(summed), by=BY)
    draft = drafts.create(data=cast.instrument().to_data(), notes=["Copied"], by=BY)
    return SimpleNamespace(
        draft=draft,
        content=draft.content,
        rater=raters.invite(draft=draft, **EXPERT)[0],
        summed=summed,
        batch=study.rescorings.create(answered=response.version, scored_with=summed).batches.create(
            claim=1, leased_until=timezone.now(), first=response.pk, last=response.pk
        ),
        study=study,
        staff=staff,
        tablet=tablet.record,
        done=response,
        token=api_tokens.find(api_tokens.issue(name="R", days=1, by=staff["monitor"])),
        due=due,
        upload=checked_upload(study, staff["coordinator"]),
        export=finished_export(study, staff["investigator"]),
        page=tablet.open_for(due),
        code=sittings.issue_code(patient=cast.enrol(study, "P3"), by=BY),
        pairing_code=pairing.add_tablet(site=due.site, name="Spare", by=BY),
    )


@pytest.mark.slow
@pytest.mark.parametrize("action", WRITES)
def test_a_write_and_its_audit_entry_stand_or_fall_together(scene, action):
    def failing_disk(execute, sql, values, many, context):
        if sql.startswith('INSERT INTO "accounts_auditentry"') and action in values:
            raise OSError("disk full")
        return execute(sql, values, many, context)

    before, entries = everything(), cast.audited(action).count()
    with connection.execute_wrapper(failing_disk), pytest.raises(OSError, match="disk full"):
        WRITES[action](scene)
    assert everything() == before
    WRITES[action](scene)
    assert cast.audited(action).count() == entries + 1
    trail = str(list(AuditEntry.objects.values()))
    assert not any(secret in trail for secret in (*cast.NAME.split(), str(cast.BORN)))


def test_an_entry_has_an_actor_and_never_changes(study):
    with pytest.raises(TypeError, match="never changes"):
        AuditEntry.objects.first().save()
    with pytest.raises(IntegrityError):
        audit.record(audit.Agent(""), "something done", study)


def test_an_entry_cannot_be_made_outside_a_transaction():
    with pytest.raises(RuntimeError, match="in the transaction"):
        audit.record(BY, "something done", AuditEntry())
