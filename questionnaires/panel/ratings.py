"""Recording a rater's ratings and the investigator's decisions."""

from collections.abc import Mapping

from django.db import transaction

from accounts import audit
from candor_base.editor.working import Data
from candor_base.refusal import Refusal
from questionnaires.editor.content.fitting import storable
from questionnaires.editor.content.texts import languages
from questionnaires.models import Draft
from questionnaires.panel.models import Rater, Rating
from questionnaires.panel.raters import open_panel
from questionnaires.panel.wording import Wording, digest, wordings


@transaction.atomic
def rate(
    *, rater: Rater, item: str, code: str, shown: Wording, scores: Mapping[str, int], comment: str
) -> None:
    """Save a rating of the wording that was `shown`, even if the draft has changed since."""
    open_panel(rater.panel.draft)
    key = digest(shown)
    before = rater.ratings.filter(item=item, digest=key).first()
    had = (before.scores, before.comment) if before else ({}, "")
    # A criterion that is no longer asked keeps its score, in case it is asked again.
    given = had[0] | dict(scores), storable(comment)
    if given != had:
        facts = {"code": code, "wording": shown, "scores": given[0], "comment": given[1]}
        rater.ratings.update_or_create(item=item, digest=key, defaults=facts)
        by = audit.Agent(f"{rater} of the panel")
        audit.record(by, "item rated", rater.panel.draft, item=code, scores=given[0])


@transaction.atomic
def decide(*, draft: Draft, item: str, choice: str, reason: str, by: audit.Actor) -> None:
    """Record whether to keep, reword or drop an item. It does not change the draft."""
    panel, content = open_panel(draft), draft.content
    row = next((each for each in content["items"] if each["id"] == item), None)
    rating = Rating.objects.filter(rater__panel=panel, item=item).order_by("pk").last()
    if row:
        code, text = row["code"], first_text(content, row)
    elif rating:
        code, text = rating.code, rating.wording["text"]
    else:
        raise Refusal("That item is no longer in the draft.")
    now = digests(content).get(item, {})
    panel.decisions.create(
        item=item, code=code, text=text, choice=choice, reason=reason, digests=now
    )
    audit.record(by, "item decided", draft, reason=reason, item=code, decision=choice)


def digests(content: Data) -> dict[str, dict[str, str]]:
    """Return a hash of each item's current wording, by row id and language."""
    found: dict[str, dict[str, str]] = {row["id"]: {} for row in content["items"]}
    for tag in languages(content):
        for item, wording in wordings(content, tag).items():
            found[item][tag] = digest(wording)
    return found


def first_text(content: Data, row: Data) -> str:
    texts = row.get("text", {})
    return next((texts[tag] for tag in languages(content) if tag in texts), "")
