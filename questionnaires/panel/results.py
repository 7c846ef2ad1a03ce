"""A panel's ratings, gathered by item."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from questionnaires.models import Draft, InstrumentVersion
from questionnaires.panel.indices import CLARITY, CRITERIA, Comment, Rated, Summary, Tally
from questionnaires.panel.models import Decision, Panel, Rater, Rating
from questionnaires.panel.ratings import digests, first_text
from questionnaires.panel.wording import digest, wordings


def summary(draft: Draft) -> Summary:
    """Summarise the ratings of the draft's items, followed by those of removed items."""
    content, panel = draft.content, Panel.objects.filter(draft=draft).first()
    criteria = panel.criteria if panel else list(CRITERIA)
    given = list(Rating.objects.filter(rater__panel__draft=draft).select_related("rater"))
    counted = [rating for rating in given if not rating.rater.is_set_aside]
    decisions = {each.item: each for each in Decision.objects.filter(panel__draft=draft)}
    ratings: dict[str, list[Rating]] = defaultdict(list)
    for rating in counted:
        ratings[rating.item].append(rating)
    present = {row["id"]: (row["code"], first_text(content, row)) for row in content["items"]}
    known = {r.item: (r.code, r.wording["text"]) for r in counted}
    known |= {d.item: (d.code, d.text) for d in decisions.values()}
    named = present | {item: names for item, names in known.items() if item not in present}
    now = digests(content)
    items = [
        _rated(item, code, text, ratings[item], now.get(item), decisions.get(item), criteria)
        for item, (code, text) in named.items()
    ]
    kinds = [rater.kind for rater in {rating.rater for rating in counted if rating.scores}]
    aside = {rating.rater for rating in given if rating.rater.is_set_aside}
    experts, patients = (kinds.count(kind) for kind in (Rater.Kind.EXPERT, Rater.Kind.PATIENT))
    return Summary(criteria, experts, patients, len(aside), items)


def reviewed_as(version: InstrumentVersion) -> Draft | None:
    """Find the draft that this version was published from, if a panel rated it."""
    if not version.pk:
        return None
    return version.drafts.filter(panel__raters__ratings__isnull=False).order_by("pk").last()


def summary_of(version: InstrumentVersion) -> Summary | None:
    draft = reviewed_as(version)
    return summary(draft) if draft else None


def progress(rater: Rater) -> dict[str, bool]:
    """Say, by row id, whether the rater has fully rated each item's current wording."""
    asked = set(rater.criteria)
    done = {(r.item, r.digest) for r in rater.ratings.all() if asked <= r.scores.keys()}
    shown = wordings(rater.panel.draft.content, rater.language)
    return {item: (item, digest(wording)) in done for item, wording in shown.items()}


def _rated(
    item: str,
    code: str,
    text: str,
    ratings: Sequence[Rating],
    now: Mapping[str, str] | None,
    decision: Decision | None,
    criteria: Sequence[str],
) -> Rated:
    """Summarise one item's ratings. `now` is None if it was removed: its last wording counts."""
    standing = {r.rater.language: r.digest for r in ratings if r.scores} if now is None else now
    current = [r for r in ratings if standing.get(r.rater.language) == r.digest]
    scores = {c: [r.scores[c] for r in current if c in r.scores] for c in (*criteria, CLARITY)}
    outdated = {r.rater for r in ratings if r.scores} - {r.rater for r in current if r.scores}
    return Rated(
        id=item,
        code=code,
        text=text,
        is_removed=now is None,
        tallies={criterion: Tally.of(given) for criterion, given in scores.items() if given},
        outdated=len(outdated),
        comments=[
            Comment(str(r.rater), r.comment, "" if r in current else r.wording["text"])
            for r in ratings
            if r.comment
        ],
        decision=decision.choice if decision else "",
        reason=decision.reason if decision else "",
        unmet=_unmet(decision, now) if decision else "",
    )


def _unmet(decision: Decision, now: Mapping[str, str] | None) -> str:
    if now is None:
        return "" if decision.choice == Decision.Choice.DROP else "removed since"
    if decision.choice == Decision.Choice.DROP:
        return "not removed"
    has_changed = any(now.get(tag, was) != was for tag, was in decision.digests.items())
    if decision.choice == Decision.Choice.KEEP:
        return "reworded since" if has_changed else ""
    return "" if has_changed else "not reworded since"
