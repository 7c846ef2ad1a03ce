"""Making, changing, discarding and publishing drafts."""

from collections.abc import Iterable, Mapping
from copy import deepcopy
from typing import Any

from django.db import transaction
from django.utils import timezone

from accounts import audit
from candor_base.definitions import Problem
from candor_base.editor.working import Data
from candor_base.refusal import Refusal
from questionnaires import differences, versions
from questionnaires.definition import Instrument
from questionnaires.editor.content import dependents, translations
from questionnaires.editor.content.checking import as_faults, check
from questionnaires.editor.content.fitting import storable
from questionnaires.editor.content.merging import merge
from questionnaires.editor.content.shape import from_definition, identify, inherit_ids, name_rows
from questionnaires.models import Draft, InstrumentVersion


class Closed(Refusal):
    """The draft has been published or discarded."""


@transaction.atomic
def create(
    *,
    data: Mapping[str, Any],
    notes: Iterable[str] = (),
    made_from: InstrumentVersion | None = None,
    by: audit.Actor,
) -> Draft:
    """Create a draft from a definition's data, which may be invalid. `notes` are shown on it.

    A draft that is `made_from` a version, and keeps its code, is meant as its next version.
    """
    content, more = from_definition(data)
    code = content.get("code", "")
    for version in [made_from] if made_from else versions.history(code)[-1:]:
        earlier = content_of(version)
        inherit_ids(content, earlier)
        _follow(content, before=earlier, typed=content, seen=earlier, rewrite=False)
    revises = code if made_from and made_from.code == code else ""
    return _begin(content, [*notes, *more], revises, by)


@transaction.atomic
def rescue(*, closed: Draft, seen: Data, content: Data, note: str, by: audit.Actor) -> Draft:
    """Make a new draft of what was typed into one that has been published or discarded."""
    revises = closed.published.code if closed.published else closed.revises
    draft = _begin(seen, [note], revises, by)
    save(draft=draft, seen=seen, content=content, by=by)
    return draft


def content_of(version: InstrumentVersion) -> Data:
    """Return a version as a draft's content, with the translations that nobody had checked."""
    draft = version.drafts.order_by("pk").first() if version.pk else None
    content = draft.content if draft else from_definition(version.instrument.to_data())[0]
    content.pop(dependents.TO_CHECK, None)  # its publisher confirmed those
    return content


def takeover_warning(draft: Draft) -> str:
    """Return a warning if publishing would add a version to an unrelated instrument."""
    if draft.code == draft.revises or not (history := versions.history(draft.code)):
        return ""
    return (
        f"The library has {draft.code} already: “{history[-1].instrument.name}”. With that code, "
        "this draft becomes its newest version, and every new study gets it. If this is another "
        "questionnaire, change the code under About."
    )


def _follow(content: Data, *, rewrite: bool, **states: Data) -> list[str]:
    translations.follow(content, **states)
    return dependents.follow(content, rewrite=rewrite, **states)


def _begin(content: Data, notes: Iterable[str], revises: str, by: audit.Actor) -> Draft:
    draft = Draft(notes=[storable(note) for note in notes], revises=revises, changed_by=str(by))
    draft.content = content
    draft.began_from = max((v.number for v in versions.history(draft.code)), default=None)
    draft.save()
    audit.record(by, "draft made", draft, code=draft.code)
    return draft


@transaction.atomic
def save(
    *,
    draft: Draft,
    seen: Data,
    content: Data,
    notes: Iterable[str] = (),
    is_from_file: bool = False,
    by: audit.Actor,
) -> list[str]:
    """Store the changes from `seen` to `content`, beside any that others have made meanwhile.

    Returns a note on each clash, which the draft keeps too. Conditions follow options that are
    recoded, except in a file, whose author may have seen to that: there they are only flagged.
    """
    lock(draft)
    mine, before = deepcopy(content), draft.content
    identify(mine)
    merged, found = merge(seen, mine, before)
    name_rows(merged := deepcopy(merged))
    clashes = [f"{draft.changed_by} and {by} edited at the same time. {each}" for each in found]
    carried = _follow(merged, before=before, typed=mine, seen=seen, rewrite=not is_from_file)
    added = [storable(note) for note in (*notes, *clashes, *carried)]
    if merged != before or added or is_from_file:
        draft.content, draft.notes = merged, [*draft.notes, *added]
        draft.revision += 1
        draft.changed_at, draft.changed_by = timezone.now(), str(by)
        draft.save()
        parts = [key for key in merged | before if merged.get(key) != before.get(key)]
        audit.record(by, "draft edited", draft, code=draft.code, parts=parts)
    return clashes


@transaction.atomic
def dismiss_notes(*, draft: Draft, count: int, by: audit.Actor) -> None:
    lock(draft)
    gone, draft.notes = draft.notes[:count], draft.notes[count:]
    draft.save(update_fields=["notes"])
    audit.record(by, "draft notes dismissed", draft, notes=gone)


@transaction.atomic
def discard(*, draft: Draft, by: audit.Actor) -> None:
    lock(draft)
    draft.closed_at = timezone.now()
    draft.save(update_fields=["closed_at"])
    audit.record(by, "draft discarded", draft, code=draft.code)


def validate(content: Data) -> tuple[Instrument | None, list[Problem]]:
    """Validate a draft under its next version number. Return its instrument or its problems."""
    code = content.get("code", "")
    number = max(versions.next_number(code), int(content.get("version", 1)))
    for other in versions.known_codes():
        if other != code and other.casefold() == code.casefold():
            return None, [(("code",), f"Write {other} for a new version of it, or another code.")]
    return check(content | {"version": number})


@transaction.atomic
def publish(
    *, draft: Draft, reviewed: str | None = None, note: str = "", by: audit.Actor
) -> InstrumentVersion:
    """Publish the draft as a version. `reviewed` is the `stamp` of what the user was shown."""
    lock(draft)
    instrument, problems = validate(draft.content)
    if instrument is None:
        raise Refusal("The draft cannot be published yet:", as_faults(draft.content, problems))
    if reviewed not in (None, stamp(draft, instrument)):
        raise Refusal("A colleague has changed this since it was shown to you. Check it again.")
    for latest in versions.history(instrument.code)[-1:]:
        if not differences.between(latest.instrument, instrument):
            raise Refusal(f"Nothing differs from version {latest.number}.")
    draft.published = versions.publish(instrument=instrument, note=note, by=by)
    draft.closed_at = timezone.now()
    draft.save(update_fields=["published", "closed_at"])
    audit.record(by, "draft published", draft, code=instrument.code, number=instrument.version)
    return draft.published


def stamp(draft: Draft, instrument: Instrument) -> str:
    """Return a value that changes when the draft, or its next version number, changes."""
    return f"{draft.revision} {instrument.version}"


def lock(draft: Draft) -> None:
    """Reload a draft and lock it until the commit. Refuse one that is closed."""
    draft.refresh_from_db(from_queryset=Draft.objects.select_for_update())
    if draft.closed_at:
        raise Closed(f"This draft has been {'published' if draft.published else 'discarded'}.")
