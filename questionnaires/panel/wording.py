"""The wording of an item as a rater sees it. A rating applies to exactly these words."""

import hashlib
import json
from typing import TypedDict

from candor_base.editor.working import Data


class Wording(TypedDict):
    recall: str
    text: str
    answers: list[str]


def wordings(content: Data, language: str) -> dict[str, Wording]:
    """Return the wording of each item that has text in a language, by row id."""

    def said(holder: Data, key: str) -> str:
        return str(holder.get(key, {}).get(language, ""))

    def answers(kind: Data) -> list[str]:
        if kind["kind"] == "options":
            return [said(option, "label") for option in kind.get("options", [])]
        span = kind.get(kind["kind"], {})
        ends = (
            f"{span.get(end, '')} {said(span, word) or said(span, 'unit')}".strip()
            for end, word in (("min", "low"), ("max", "high"))
        )
        return [] if kind["kind"] == "text" else [" … ".join(ends)]

    offered = {kind.get("code"): answers(kind) for kind in content["responses"]}
    return {
        item["id"]: Wording(
            recall=said(item, "recall") or said(content, "recall"),
            text=said(item, "text"),
            answers=[label for label in offered.get(item.get("response"), []) if label],
        )
        for item in content["items"]
        if said(item, "text")
    }


def digest(wording: Wording | None) -> str:
    return hashlib.sha256(json.dumps(wording, sort_keys=True).encode()).hexdigest()
