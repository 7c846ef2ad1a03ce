"""What can be wrong between the parts of a protocol, or between it and its instruments."""

from collections.abc import Collection, Iterable, Iterator, Mapping

from questionnaires.definition import Instrument
from questionnaires.yamlfile import Place, Problem, repeated
from spreadsheets.faults import Fault, suggestion
from studies.offsets import limit
from studies.protocol import ENROLLED, MOST_OCCASIONS, Protocol, Timepoint


def problems(protocol: Protocol) -> Iterator[Problem]:
    for key in ("languages", "arms", "events"):
        yield from repeated(list(getattr(protocol, key)), (key,))
    for key in ("sites", "cohorts", "characteristics"):
        yield from repeated([entry.code for entry in getattr(protocol, key)], (key,))
    for position, characteristic in enumerate(protocol.characteristics):
        yield from repeated(list(characteristic.choices), ("characteristics", position, "choices"))
    yield from _unknown(protocol.required, protocol.instruments, "an instrument", ("required",))
    for position, rule in enumerate(protocol.alerts):
        place: Place = ("alerts", position, "instrument")
        yield from _unknown([rule.instrument], protocol.instruments, "an instrument", place)
    if sum(t.repeat.times if t.repeat else 1 for t in protocol.timepoints) > MOST_OCCASIONS:
        yield ("timepoints",), f"would make more than {MOST_OCCASIONS:,} visits for a patient"
        return
    earlier: set[str] = set()
    for position, timepoint in enumerate(protocol.timepoints):
        place = ("timepoints", position)
        yield from _of_timepoint(protocol, timepoint, earlier, place)
        codes = [occasion.code for occasion in timepoint.occasions()]
        if twice := {code.casefold() for code in codes} & {code.casefold() for code in earlier}:
            yield place, f"{min(twice)} is given twice"
        earlier.update(codes)


def instrument_problems(
    protocol: Protocol, instruments: Mapping[str, Instrument]
) -> Iterator[Problem]:
    if unknown := [code for code in protocol.instruments if code not in instruments]:
        for code in unknown:
            first = next(n for n, t in enumerate(protocol.timepoints) if code in t.instruments)
            message = f"there is no instrument called {code}{suggestion(code, instruments)}"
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
    """Each place in words, such as `timepoints > month-6 > instruments`."""

    def word(key: str | int, step: str | int) -> str:
        if isinstance(step, str):
            return step
        return str(getattr(getattr(protocol, str(key))[step], "code", f"entry {step + 1}"))

    return [Fault(" > ".join(word(place[0], s) for s in place), text) for place, text in found]


def common_languages(protocol: Protocol, instruments: Iterable[Instrument]) -> list[str]:
    """The study's languages in which a patient can answer all of these."""
    asked = [each for each in instruments if each.filled_by == "patient"]
    return [tag for tag in protocol.languages if all(tag in i.offered_languages for i in asked)]


def _of_timepoint(
    protocol: Protocol, timepoint: Timepoint, earlier: set[str], place: Place
) -> Iterator[Problem]:
    events = list(dict.fromkeys([*protocol.events, ENROLLED]))
    cohorts = [cohort.code for cohort in protocol.cohorts]
    if timepoint.follows:
        yield from _unknown(
            [timepoint.follows], earlier, "an earlier timepoint", (*place, "anchor")
        )
        if timepoint.follows in earlier:
            yield from _never_anchored(protocol, timepoint, (*place, "anchor"))
    else:
        yield from _unknown([timepoint.anchor], events, "an event", (*place, "anchor"))
    if timepoint.repeat and timepoint.repeat.until:
        event, _ = limit(timepoint.repeat.until)
        yield from _unknown([event], events, "an event", (*place, "repeat", "until"))
    if timepoint.window[0] > timepoint.window[1]:
        yield (*place, "window"), "closes before it opens; write the earlier day first: [-7, 7]"
    yield from _unknown(timepoint.arms, protocol.arms, "an arm", (*place, "arms"))
    yield from _unknown(timepoint.cohorts, cohorts, "a cohort", (*place, "cohorts"))
    yield from repeated(list(timepoint.instruments), (*place, "instruments"))


def _never_anchored(protocol: Protocol, timepoint: Timepoint, place: Place) -> Iterator[Problem]:
    """A visit would wait for ever in an arm that lacks the visit that it follows."""
    had_by = protocol.occasions[timepoint.follows or ""].timepoint.arms or protocol.arms
    for arm in timepoint.arms or protocol.arms:
        if arm in protocol.arms and arm not in had_by:
            yield (
                place,
                f"the arm {arm} has no {timepoint.follows}; leave it out of this timepoint’s arms",
            )


def _unknown(
    given: Iterable[str], known: Collection[str], what: str, place: Place
) -> Iterator[Problem]:
    for code in given:
        if code not in known:
            yield place, f"{code} is not {what} of this protocol{suggestion(code, known)}"
