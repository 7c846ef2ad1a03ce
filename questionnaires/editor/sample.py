"""Extracts the open part of a draft, so that mistakes elsewhere do not stop its preview."""

from copy import deepcopy

from candor_base.editor.working import Data
from candor_base.refusal import Fault
from questionnaires import explanation
from questionnaires.definition import Instrument
from questionnaires.editor.content.checking import as_faults, check
from questionnaires.editor.content.texts import slots
from questionnaires.editor.forms.fields import DraftCopy

GAP = "…"


def one_question(work: DraftCopy, language: str) -> tuple[Instrument | None, list[Fault]]:
    """Make an instrument of just the open item, or an item of the open kind, or the first item."""
    items, kinds = work.rows("items"), work.rows("responses")
    if work.key == "responses":
        name = kinds[work.position].get("code", "")
        items = [item for item in items if item.get("response") == name] or [{"response": name}]
    elif work.key == "items":
        items = [items[work.position]]
    if not items:
        return None, []
    used = [kind for kind in kinds if kind.get("code") == items[0].get("response")]
    is_first = items[0] in work.rows("items")[:1]
    around = ("title", "recall", *["instructions"] * is_first)
    texts = {key: work.data[key] for key in around if key in work.data}
    return _checked(texts | {"items": items[:1], "responses": used, "scales": []}, language)


def scoring_in_words(work: DraftCopy) -> tuple[list[str], list[Fault]]:
    scales = [work.rows("scales")[work.position]]
    for scale in scales:  # it grows, by the scales that each is made of
        parts = scale.get("scales", [])
        scales += [s for s in work.rows("scales") if s.get("code") in parts and s not in scales]
    scales[0] = {"code": "scale"} | scales[0]
    beneath = {code for scale in scales for code in scale.get("items", [])}
    items = [item for item in work.rows("items") if item.get("code") in beneath]
    if not items:
        return [], []
    used = {item.get("response") for item in items}
    kinds = [kind for kind in work.rows("responses") if kind.get("code") in used]
    instrument, faults = _checked({"items": items, "responses": kinds, "scales": scales}, "en")
    return explanation.scoring(instrument, instrument.scales[0]) if instrument else [], faults


def _checked(part: Data, language: str) -> tuple[Instrument | None, list[Fault]]:
    content: Data = deepcopy(part) | {"code": "sample", "languages": [{"code": language}]}
    for item in content["items"]:
        item.setdefault("code", "item")
        item.pop("show_if", None)
    for slot in slots(content):
        if language not in slot.texts and (slot.is_needed or slot.texts):
            slot.put(language, GAP)
    instrument, problems = check(content)
    return instrument, as_faults(content, problems)
