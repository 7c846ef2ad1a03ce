"""The places in a draft's content that hold something for a patient to read."""

from collections.abc import Iterator
from dataclasses import dataclass

from candor_base.editor.working import Data

OF_INSTRUMENT = {"title": "Title", "instructions": "Instructions", "recall": "Recall period"}
OF_KIND = {
    "slider": {"low": "Low end of the line", "high": "High end of the line"},
    "number": {"unit": "Unit"},
}


@dataclass(frozen=True)
class Slot:
    key: str
    """Its name in a sheet: an item's code, or such as `[title]` and `amount [3]`."""
    about: str
    holder: Data
    name: str
    row: str = ""
    """The id of its item or kind of answer."""

    @property
    def texts(self) -> dict[str, str]:
        found: dict[str, str] = self.holder.get(self.name, {})
        return found

    @property
    def is_question(self) -> bool:
        return self.name == "text"

    @property
    def is_needed(self) -> bool:
        return self.name in ("title", "text", "label")

    def put(self, language: str, words: str) -> None:
        texts = {tag: text for tag, text in (self.texts | {language: words}).items() if text}
        self.replace(texts)

    def replace(self, texts: dict[str, str]) -> None:
        if texts:
            self.holder[self.name] = texts
        else:
            self.holder.pop(self.name, None)


def slots(content: Data) -> Iterator[Slot]:
    """List the places for text, including empty ones, in an order that suits a translator."""
    for name, about in OF_INSTRUMENT.items():
        yield Slot(f"[{name}]", about, content, name)
    for kind in content["responses"]:
        code, chosen, row = kind.get("code", ""), kind["kind"], kind.get("id", "")
        for option in kind.get("options", []) if chosen == "options" else ():
            yield Slot(f"{code} [{option.get('value', '')}]", "Option", option, "label", row)
        for name, about in OF_KIND.get(chosen, {}).items() if chosen in kind else ():
            yield Slot(f"{code} [{name}]", about, kind[chosen], name, row)
    for item in content["items"]:
        code, row = item.get("code", ""), item.get("id", "")
        yield Slot(code, item.get("topic", "Question"), item, "text", row)
        yield Slot(f"{code} [recall]", OF_INSTRUMENT["recall"], item, "recall", row)


def languages(content: Data) -> list[str]:
    return list(dict.fromkeys(row["code"] for row in content["languages"] if row.get("code")))


def gaps(content: Data, language: str) -> list[Slot]:
    listed = set(languages(content))
    used = (slot for slot in slots(content) if slot.is_needed or listed & set(slot.texts))
    return [slot for slot in used if language not in slot.texts]


def carry_numerals(content: Data, language: str) -> None:
    """Copy labels that have no letters, such as 7, into a language: they need no translation."""
    for slot in slots(content):
        same = set(slot.texts.values())
        if len(same) == 1 and not any(map(str.isalpha, words := same.pop())):
            slot.put(language, words)
