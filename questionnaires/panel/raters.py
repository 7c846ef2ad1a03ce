"""A panel's raters, their criteria and their personal links."""

from collections.abc import Sequence
from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from candor_base import tokens
from candor_base.refusal import Fault, Refusal
from questionnaires.editor import drafts
from questionnaires.models import Draft
from questionnaires.panel.indices import CLARITY
from questionnaires.panel.models import Panel, Rater
from questionnaires.panel.wording import wordings

MOST_CRITERIA = 12
LONGEST_CRITERION = 120


def open_panel(draft: Draft) -> Panel:
    """Get or create a draft's panel. It locks the draft, and refuses one that is closed."""
    drafts.lock(draft)
    return Panel.objects.get_or_create(draft=draft)[0]


@transaction.atomic
def set_criteria(*, draft: Draft, criteria: Sequence[str], by: audit.Actor) -> None:
    wanted = list(dict.fromkeys(" ".join(each.split()) for each in criteria if each.strip()))
    if not 0 < len(wanted) <= MOST_CRITERIA or max(map(len, wanted)) > LONGEST_CRITERION:
        limits = f"1 to {MOST_CRITERIA} criteria, of up to {LONGEST_CRITERION} characters each"
        raise _refusal("criteria", f"Give {limits}.")
    if CLARITY in wanted:
        raise _refusal("criteria", f"“{CLARITY}” is what patients rate. Put it in other words.")
    panel = open_panel(draft)
    before, panel.criteria = panel.criteria, wanted
    panel.save()
    audit.record(by, "panel criteria set", draft, before=before, after=wanted)


@transaction.atomic
def invite(
    *, draft: Draft, kind: str, language: str, name: str = "", days: int, by: audit.Actor
) -> tuple[Rater, str]:
    """Add a rater. Return them and their link's secret, which is not stored."""
    panel, token = open_panel(draft), tokens.long_token()
    if not wordings(draft.content, language):
        raise _refusal("language", "No item is worded in this language yet.")
    if name and kind != Rater.Kind.EXPERT:
        raise _refusal("name", _("Patients are identified by a number. Do not enter a name."))
    rater = panel.raters.create(
        kind=kind,
        number=panel.raters.filter(kind=kind).count() + 1,
        name=name,
        language=language,
        token_hash=tokens.digest(token),
        expires_at=timezone.now() + timedelta(days=days),
    )
    audit.record(by, "rater invited", draft, rater=str(rater), language=language, days=days)
    return rater, token


@transaction.atomic
def renew(*, rater: Rater, days: int, by: audit.Actor) -> str:
    """Replace a rater's link, keeping their ratings. The old link stops working."""
    open_panel(rater.panel.draft)
    token = tokens.long_token()
    rater.token_hash, rater.is_revoked = tokens.digest(token), False
    rater.expires_at = timezone.now() + timedelta(days=days)
    rater.save(update_fields=["token_hash", "is_revoked", "expires_at"])
    audit.record(by, "rater link renewed", rater.panel.draft, rater=str(rater), days=days)
    return token


@transaction.atomic
def revoke(*, rater: Rater, by: audit.Actor) -> None:
    """Stop a rater's link from working. Their ratings still count."""
    open_panel(rater.panel.draft)
    rater.is_revoked = True
    rater.save(update_fields=["is_revoked"])
    audit.record(by, "rater link revoked", rater.panel.draft, rater=str(rater))


@transaction.atomic
def set_aside(*, rater: Rater, is_set_aside: bool, by: audit.Actor) -> None:
    """Exclude or include a rater's ratings. The report says how many raters were excluded."""
    open_panel(rater.panel.draft)
    rater.is_set_aside = is_set_aside
    rater.save(update_fields=["is_set_aside"])
    action = "rater set aside" if is_set_aside else "rater counted again"
    audit.record(by, action, rater.panel.draft, rater=str(rater))


def find(token: str) -> Rater | None:
    """Find the rater with this link, even if it has expired or been revoked."""
    raters = Rater.objects.select_related("panel__draft")
    return raters.filter(token_hash=tokens.digest(token)).first()


def may_rate(rater: Rater) -> bool:
    return not (rater.is_revoked or rater.has_expired or rater.panel.draft.closed_at)


def _refusal(field: str, message: str) -> Refusal:
    return Refusal("Nothing was changed:", [Fault(field, message)])
