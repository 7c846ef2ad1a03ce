"""Converting a Questionnaire's tree of items to a flat list."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from candor_base.refusal import Fault
from candor_base.text.multilingual import Text, say
from exchange.convert import conditions
from exchange.convert.building import Building, CannotConvert
from exchange.convert.fhir import answers, expressions
from exchange.convert.fhir.answers import Options, UnusableItem
from exchange.convert.fhir.resources import Element
from exchange.convert.markup import quoted
from exchange.fhir.terms import OWN

ENABLED_IF = "sdc-questionnaire-enableWhenExpression"
CALCULATED = "sdc-questionnaire-calculatedExpression"
CARRIED = {
    *(ENABLED_IF, "minValue", "maxValue", "maxDecimalPlaces", "questionnaire-unit"),
    *("questionnaire-itemControl", "questionnaire-sliderStepValue", "questionnaire-hidden"),
    *(OWN + "show-if", OWN + "slider-step"),
}
BESIDE = ("prompt", "lower", "upper", "unit")


@dataclass
class Walk:
    building: Building
    options: Options
    asked: dict[str, Element] = field(default_factory=dict)
    calculated: list[Element] = field(default_factory=list)

    def through(
        self, items: list[Element], heading: Text = "", shown: tuple[str, ...] = ()
    ) -> None:
        """Convert items. `heading` and `shown` are the text and conditions of their groups."""
        for item in items:
            link, kind = item.word("linkId") or item.path, item.word("type")
            try:
                if item.extension(CALCULATED):
                    self.calculated.append(item)
                elif item.extension("questionnaire-hidden").flag("valueBoolean"):
                    raise CannotConvert("it is hidden")
                elif kind == "display":
                    self._display(item)
                elif item.flag("readOnly"):
                    raise CannotConvert("it is read-only")
                elif kind == "group":
                    self._note_losses(item, link)
                    within = (*shown, self._condition(item, link))
                    self.through(item.all("item"), joined(heading, self.text(item)), within)
                else:
                    self._add_question(item, link, heading, shown)
            except CannotConvert as why:
                beneath = ", and so is what is nested in it" * bool(item.all("item"))
                self.building.note(link, f"Left out{beneath}: {why}.")
            except UnusableItem as fault:
                self.building.faults.append(Fault(link, str(fault)))

    def text(self, item: Element) -> Text:
        return item.wording("text", self.options.language)

    def _display(self, item: Element) -> None:
        about, words = self.building.about, self.text(item)
        if item.word("linkId") == ":recall":
            about["recall"] = words or None
        elif self.building.items or item.all("enableWhen") or item.extension(ENABLED_IF):
            raise CannotConvert(f"it asks nothing, and says {quoted(say(words or ''))}")
        elif words:
            about["instructions"] = joined(about.get("instructions", ""), words)

    def _add_question(
        self, item: Element, link: str, heading: Text, shown: tuple[str, ...]
    ) -> None:
        building, nested = self.building, item.all("item")
        if link in building.codes:
            raise UnusableItem("an earlier item has this linkId")
        asides = [i for i in nested if i.word("type") == "display" and answers.control(i) in BESIDE]
        beside = {answers.control(each): self.text(each) for each in asides if self.text(each)}
        kind = answers.kind_of(building, item, self.options, beside)
        codes = (coding.wording("display", self.options.language) for coding in item.all("code"))
        if not (text := self.text(item) or next(filter(None, codes), "")):
            building.note(link, "It has no text, so its linkId stands for the question.")
        shown = (*shown, self._condition(item, link))
        recall = joined(heading, beside.pop("prompt", ""))
        facts = {"recall": recall, "show_if": conditions.all_of(shown)}
        if item.flag("repeats") and "options" in kind:
            for option in kind["options"]:
                name, words = f"{link}___{option['value']}", joined(text, option["label"], " — ")
                building.add(name, building.yes_or_no(), shared_as="box", text=words, **facts)
            building.note(link, "Several could be chosen, so each is a yes-or-no item, unweighted.")
        else:
            named = self.options.name(item)
            code = building.add(link, kind, shared_as=named, text=text or link, **facts)
            self.asked[code], shown = item, (f"{code} answered",)
        for words in beside.values():
            building.note(link, f"The text {quoted(say(words))} beside it is lost.")
        self._note_losses(item, link)
        self.through([each for each in nested if each not in asides], heading, shown)

    def _condition(self, item: Element, link: str) -> str:
        source = item.extension(ENABLED_IF).one("valueExpression").word("expression")
        try:
            found = [expressions.enabled_when(item)] if item.all("enableWhen") else []
            found += [expressions.enabled_if(source)] if source else []
            written = [conditions.show_if(self.building, link, gate) for gate in found]
            return conditions.all_of(written)
        except CannotConvert as why:
            named = f" {quoted(source)}" if source else ""
            self.building.note(link, f"Asked without its condition{named}: {why}.")
            return ""

    def _note_losses(self, item: Element, link: str) -> None:
        for remark in _losses(item):
            self.building.note(link, remark)


def _losses(item: Element) -> Iterator[str]:
    if item.flag("required"):
        yield "Required in the file. In Candor, a study’s protocol says what is."
    if item.flag("repeats") and "choice" not in item.word("type"):
        yield "It repeats in the file, and is asked once."
    if item.all("initial") or any(o.flag("initialSelected") for o in item.all("answerOption")):
        yield "Candor fills in no answer beforehand."
    if item.word("prefix") or item.all("code"):
        yield "An item’s prefix and its codes in other terminologies are not kept."
    for extension in (*item.all("extension"), *item.all("modifierExtension")):
        if extension.name not in CARRIED:
            yield f"The extension {extension.name} has no effect."


def joined(first: Text, second: Text, between: str = " ") -> Text:
    """Join two texts in the languages that both have, so a missing translation stays missing."""
    if not first or not second:
        return first or second
    if isinstance(first, str) and isinstance(second, str):
        return first + between + second
    tables = [text for text in (first, second) if isinstance(text, dict)]
    tags = [tag for tag in tables[0] if tag in tables[-1]]
    return {tag: say(first, tag) + between + say(second, tag) for tag in tags}
