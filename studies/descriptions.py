"""The parts of a protocol in plain words."""

from collections.abc import Iterable, Mapping

from candor_base.text.prose import counted, listed
from questionnaires.definition import Instrument
from studies.offsets import parse_limit, parse_offset
from studies.parts import Characteristic, Cohort, Reminders, Timepoint, in_words
from studies.protocol import ENROLLED


def event(code: str) -> str:
    return "enrolment" if code == ENROLLED else code.replace("_", " ").replace("-", " ")


def when(point: Timepoint, titles: Mapping[str, str]) -> str:
    """Describe a timepoint's target day. `titles` has each visit's title, by code."""
    number, unit = parse_offset(point.at)
    if point.follows:
        anchor = f"“{titles.get(point.follows, point.follows)}” is answered"
        return _from(number, unit, anchor) if number else f"On the day that {anchor}"
    return _from(number, unit, event(point.anchor)) if number else f"At {event(point.anchor)}"


def repeats(point: Timepoint) -> str:
    if point.repeat is None:
        return ""
    number, unit = parse_offset(point.repeat.every)
    every = f"then every {unit if number == 1 else counted(number, unit)}"
    times = counted(point.repeat.times, "visit")
    if point.repeat.until is None:
        return f"{every}, {times} in all"
    code, _ = parse_limit(point.repeat.until)
    number, unit = parse_offset(point.repeat.until.strip().removeprefix(code) or "0 days")
    end = _from(number, unit, event(code)) if number else event(code)
    return f"{every} until {end}, {times} at most"


def window(point: Timepoint) -> str:
    first, last = point.window
    if first == last:
        return f"{_day(first)} only".capitalize()
    if first == -last:
        return f"{counted(last, 'day')} either side"
    return f"{_day(first)} to {_day(last)}".capitalize()


def who(point: Timepoint, cohorts: Mapping[str, str]) -> str:
    named = listed([cohorts.get(code, code) for code in point.cohorts], "or")
    return ", if in ".join(filter(None, [listed(point.arms, "or"), named])) or "Everyone"


def members(cohort: Cohort) -> str:
    if cohort.share:
        return f"A random {cohort.share * 100:g}%, drawn at enrolment"
    return "Everyone" if cohort.who == "everyone" else "Chosen by staff"


def values(characteristic: Characteristic) -> str:
    return listed(characteristic.choices, "or") or "A number"


def required(items: Iterable[str], instrument: Instrument) -> str:
    codes = list(items)
    if "all" in codes:
        return "Every item"
    return ", ".join(instrument.number(code) for code in instrument.item if code in codes) or "None"


def reminders(rule: Reminders) -> str:
    if not rule.phases:
        return "No invitations or reminders are sent."
    days = listed(map(str, sorted(rule.after))) + (" day" if rule.after == (1,) else " days")
    again = f", and reminded after {days}" if rule.after else ", and not reminded"
    return (
        f"Patients with an e-mail address are invited as a window opens{again}, at "
        f"{rule.hour:02}:00 at their site. This is for {listed(rule.phases)} visits."
    )


def event_label(code: str) -> str:
    return in_words(event(code))


def _from(number: int, unit: str, anchor: str) -> str:
    return f"{counted(abs(number), unit)} {'before' if number < 0 else 'after'} {anchor}"


def _day(days: int) -> str:
    side = "before" if days < 0 else "after"
    return f"{counted(abs(days), 'day')} {side}" if days else "the day"
