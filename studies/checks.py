"""Checking a protocol against the instruments that it names."""

from collections.abc import Iterable, Iterator, Mapping

from candor_base.definitions import Problem, name_place
from candor_base.refusal import Fault, suggestion
from questionnaires.definition import Instrument
from studies.protocol import Protocol


def instrument_problems(
    protocol: Protocol, instruments: Mapping[str, Instrument]
) -> Iterator[Problem]:
    if unknown := [code for code in protocol.instruments if code not in instruments]:
        for code in unknown:
            first = next(n for n, t in enumerate(protocol.timepoints) if code in t.instruments)
            message = f"there is no questionnaire called {code}{suggestion(code, instruments)}"
            yield ("timepoints", first, "instruments"), message
        return
    for code, items in protocol.required.items():
        for item in items:
            if item != "all" and item not in instruments[code].item:
                yield ("required", code), f"{item} is not one of its items"
    for position, rule in enumerate(protocol.alerts):
        if fault := rule.fault(instruments[rule.instrument]):
            yield ("alerts", position), fault
    for position, timepoint in enumerate(protocol.timepoints):
        asked = [instruments[code] for code in timepoint.instruments]
        if not common_languages(protocol, asked):
            have = "; ".join(f"{i.code} has {', '.join(i.offered_languages)}" for i in asked)
            message = f"none of the study’s languages covers every questionnaire ({have})"
            yield ("timepoints", position, "instruments"), message


def as_faults(protocol: Protocol, found: Iterable[Problem]) -> list[Fault]:
    """Turn problems into faults with places such as `timepoints > month-6 > instruments`."""
    data = protocol.to_data()
    return [Fault(name_place(place, data, {}), text) for place, text in found]


def common_languages(protocol: Protocol, instruments: Iterable[Instrument]) -> list[str]:
    """List the study's languages in which a patient can answer all of these instruments."""
    asked = [each for each in instruments if each.filled_by == "patient"]
    return [tag for tag in protocol.languages if all(tag in i.offered_languages for i in asked)]
