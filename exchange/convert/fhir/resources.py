"""Reading FHIR's JSON. Any part that has the wrong type is refused with its path."""

import json
import math
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from candor_base.refusal import Fault, Refusal
from candor_base.text.languages import tag_of
from candor_base.text.multilingual import Text
from exchange.convert.building import unused_code
from exchange.convert.markup import plain
from exchange.fhir.terms import OWN, Json
from questionnaires.editor.content.fitting import storable

MOST_DEPTH = 40


@dataclass(frozen=True)
class Element:
    json: Json
    path: str

    def __bool__(self) -> bool:
        return bool(self.json)

    def all(self, key: str) -> list["Element"]:
        found = self._get(key, list, "a list") or []
        if not all(isinstance(each, dict) for each in found):
            raise self._misshapen(key, "a list of objects")
        return [Element(each, f"{self.path}.{key}[{n}]") for n, each in enumerate(found)]

    def one(self, key: str) -> "Element":
        return Element(self._get(key, dict, "an object") or {}, f"{self.path}.{key}")

    def word(self, key: str) -> str:
        found = self._get(key, str | int, "text")
        return "" if found is None else storable(str(found))

    def number(self, *keys: str) -> float | None:
        for key in keys:
            if (found := self._get(key, int | float, "a number")) is not None:
                if abs(found) > 1e15 or not math.isfinite(found):
                    raise self._misshapen(key, "a number of up to 15 digits")
                return float(found)
        return None

    def flag(self, key: str) -> bool | None:
        found: bool | None = self._get(key, bool, "true or false")
        return found

    @property
    def name(self) -> str:
        """An extension's name: the end of its address, or all of it if it is Candor's own."""
        return self.word("url").rstrip("/").rpartition("/")[2]

    def extensions(self, *names: str) -> list["Element"]:
        return [each for each in self.all("extension") if each.name in names]

    def extension(self, *names: str) -> "Element":
        return next(iter(self.extensions(*names)), Element({}, self.path))

    def own(self, name: str) -> "Element":
        return self.extension(OWN + name)

    def wording(self, key: str, language: str) -> Text:
        """Read a text with its translations. One with no letter, such as 7, suits all."""
        beside = self.one(f"_{key}")
        words = plain(beside.extension("rendering-xhtml").word("valueString") or self.word(key))
        texts = {language: words}
        for each in beside.extensions("translation", "iso21090-ST-translation"):
            tag = tag_of(each.extension("lang").word("valueCode"))
            content = each.extension("content")
            text = tag and plain(content.word("valueString") or content.word("valueMarkdown"))
            if tag and text:
                texts[tag] = text if tag != language else words or text
        if len(texts) == 1 and not any(map(str.isalpha, texts[language])):
            return texts[language]
        return {tag: text for tag, text in texts.items() if text}

    def _get(self, key: str, kind: Any, called: str) -> Any:
        if (found := self.json.get(key)) is not None and not isinstance(found, kind):
            raise self._misshapen(key, called)
        return found

    def _misshapen(self, key: str, called: str) -> Refusal:
        fault = Fault(f"{self.path}.{key}", f"should be {called}")
        return Refusal("This is not FHIR R4:", [fault])


def questionnaires(data: bytes, name: str) -> list[tuple[str, str, list[Json]]]:
    """List each Questionnaire's name, title and resources: itself, then the file's terminology."""
    resources = list(_within(Element(_parsed(data, name), "resource")))
    terms = [r.json for r in resources if r.word("resourceType") in ("ValueSet", "CodeSystem")]
    found: dict[str, tuple[str, str, list[Json]]] = {}
    for each in resources:
        if each.word("resourceType") == "Questionnaire":
            ours = (i for i in each.all("identifier") if i.word("system").startswith("urn:candor:"))
            called = next((i.word("value") for i in ours), "") or each.word("name")
            words = re.findall(r"\w+", unicodedata.normalize("NFC", plain(each.word("title"))))
            called = called or each.word("id") or "-".join(words).lower() or "questionnaire"
            code = unused_code(called, found)
            found[code] = code, plain(each.word("title")) or called, [each.json, *terms]
    if not found:
        kinds = ", ".join(sorted({each.word("resourceType") for each in resources} - {""}))
        raise Refusal(f"{name} holds no FHIR Questionnaire{f', only: {kinds}' * bool(kinds)}.")
    return list(found.values())


def _parsed(data: bytes, name: str) -> Json:
    try:
        found = json.loads(data)
    except json.JSONDecodeError as error:
        fault = Fault(f"line {error.lineno}", error.msg)
        raise Refusal(f"{name} is not valid JSON:", [fault]) from None
    except UnicodeDecodeError:
        raise Refusal(f"{name} is not UTF-8. Save it as UTF-8.") from None
    except (RecursionError, ValueError):
        raise Refusal(f"{name} is nested too deeply, or has an endless number.") from None
    if not isinstance(found, dict):
        raise Refusal(f"{name} is no FHIR resource. For a REDCap data dictionary, give the CSV.")
    level: list[Any] = [found]
    for _ in range(MOST_DEPTH):
        nested = (each.values() if isinstance(each, dict) else each for each in level)
        level = [part for parts in nested for part in parts if isinstance(part, dict | list)]
    if level:
        raise Refusal(f"{name} is nested more than {MOST_DEPTH} deep.")
    return found


def _within(resource: Element) -> Iterator[Element]:
    if resource.word("resourceType") == "Bundle":
        for entry in resource.all("entry"):
            yield from _within(entry.one("resource"))
    else:
        yield resource
