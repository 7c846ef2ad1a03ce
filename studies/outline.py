"""A whole protocol in words, and what differs between two."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from candor_base.text.languages import english_name
from questionnaires.definition import Instrument
from studies import descriptions
from studies.parts import Timepoint
from studies.protocol import Protocol

ORDERED = ("sites", "cohorts", "characteristics", "timepoints")


@dataclass(frozen=True)
class Outline:
    protocol: Protocol
    instruments: Mapping[str, Instrument]

    def timepoints(self) -> list[tuple[Timepoint, dict[str, str]]]:
        titles = {code: occasion.title for code, occasion in self.protocol.occasions.items()}
        cohorts = {cohort.code: cohort.label for cohort in self.protocol.cohorts}

        def words(point: Timepoint) -> dict[str, str]:
            return {
                "when": descriptions.when(point, titles),
                "repeats": descriptions.repeats(point),
                "window": descriptions.window(point),
                "who": descriptions.who(point, cohorts),
                "asked": ", ".join(self.instruments[code].name for code in point.instruments),
            }

        return [(point, words(point)) for point in self.protocol.timepoints]

    def cohorts(self) -> list[tuple[str, str]]:
        return [(cohort.label, descriptions.members(cohort)) for cohort in self.protocol.cohorts]

    def required(self) -> list[tuple[Instrument, str]]:
        asked = [self.instruments[code] for code in self.protocol.instruments]
        return [
            (i, descriptions.required(self.protocol.required.get(i.code, ()), i)) for i in asked
        ]

    def alerts(self) -> list[str]:
        rules = [(rule, self.instruments[rule.instrument]) for rule in self.protocol.alerts]
        return [f"{instrument.name}, {rule.caption(instrument)}" for rule, instrument in rules]

    def reminders(self) -> str:
        return descriptions.reminders(self.protocol.reminders)

    def parts(self) -> dict[tuple[str, str], tuple[str, list[str]]]:
        """Return each part's name and details, by its kind and code."""
        return {(kind, code): (name, details) for kind, code, name, details in self._parts()}

    def _parts(self) -> Iterator[tuple[str, str, str, list[str]]]:
        protocol = self.protocol
        yield "Title", "", "", [protocol.title]
        yield "Description", "", "", [protocol.description or "None"]
        yield "Languages", "", "", [", ".join(map(english_name, protocol.languages))]
        for site in protocol.sites:
            yield "Site", site.code, site.name, [site.name, site.time_zone, site.contact or ""]
        yield "Arms", "", "", [", ".join(protocol.arms) or "None"]
        for cohort in protocol.cohorts:
            yield "Cohort", cohort.code, cohort.label, [cohort.label, descriptions.members(cohort)]
        for each in protocol.characteristics:
            yield "Characteristic", each.code, each.label, [each.label, descriptions.values(each)]
        yield "Events", "", "", [", ".join(protocol.events) or "None"]
        for point, words in self.timepoints():
            order = "In random order" if point.random_order else ""
            details = [point.label, point.phase.capitalize(), *words.values(), order]
            yield "Timepoint", point.code, point.label, details
        for instrument, items in self.required():
            if instrument.code in protocol.required:
                yield "Required items", instrument.code, instrument.name, [items]
        for rule in self.alerts():
            yield "Alert", rule, "", [rule]
        yield "Reminders", "", "", [self.reminders()]


@dataclass(frozen=True)
class Difference:
    subject: str
    before: str
    after: str


def differences(before: Outline, after: Outline) -> Iterator[Difference]:
    """List what differs between two protocols. For a shared part, give only changed details."""
    old, new = before.parts(), after.parts()
    names = {key: name for key, (name, _) in (new | old | new).items()}
    uses = Counter((kind, name) for (kind, _), name in names.items())
    for (kind, code), name in names.items():
        if name and uses[kind, name] > 1:
            name = f"{name} ({code})"
        was, now = (parts.get((kind, code), ("", []))[1] for parts in (old, new))
        if was != now:
            yield Difference(f"{kind}: {name}" if name else kind, _only(was, now), _only(now, was))
    for key in ORDERED:
        was, now = ([e.code for e in getattr(each.protocol, key)] for each in (before, after))
        if [code for code in was if code in now] != [code for code in now if code in was]:
            yield Difference(f"Order of {key}", ", ".join(was), ", ".join(now))
    if before.protocol.analysis != after.protocol.analysis:
        yield Difference("First analysis plan", "", "Changed. The plan in use stays as it is.")


def _only(details: list[str], others: list[str]) -> str:
    return " · ".join(detail for detail in details if detail and detail not in others)
