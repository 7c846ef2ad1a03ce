"""An instrument in plain English, for staff: its answers, its scoring and its caveats."""

import re
from collections.abc import Sequence
from itertools import groupby

from candor_base.text.languages import english_name
from candor_base.text.multilingual import covers, say
from candor_base.text.prose import counted, listed
from questionnaires.definition import Instrument
from questionnaires.kinds import AnswerKind, Option
from questionnaires.parts import Scale


def scoring(instrument: Instrument, scale: Scale) -> list[str]:
    """Explain in sentences how a scale is computed and interpreted."""
    low, high = instrument.bounds(scale)
    sentences = [
        _formula(scale),
        _reversal(scale),
        f"It runs from {_figure(low)} to {_figure(high)}, and higher is {scale.higher_is}.",
        _gaps(instrument, scale),
        _bands(scale),
    ]
    if scale.threshold:
        sentences.append(f"A score {scale.threshold} is of clinical importance.")
    if scale.meaningful_change:
        sentences.append(f"A change of {_figure(scale.meaningful_change)} or more is meaningful.")
    return [sentence for sentence in sentences if sentence]


def answers(kind: AnswerKind, language: str = "en") -> str:
    if kind.text:
        return f"Free text, up to {kind.text.max_length:,} characters"
    if line := kind.slider:
        low = _end(line.min, say(line.low, language))
        high = _end(line.max, say(line.high, language))
        return f"A line from {low} to {high}"
    if number := kind.number:
        span = f"from {_figure(number.min)} to {_figure(number.max)} {say(number.unit, language)}"
        return f"A {'whole ' if number.decimals == 0 else ''}number {span}".rstrip()
    in_scores = kind.bounds is not None
    return "; ".join(_option(option, language, in_scores=in_scores) for option in kind.options)


def cautions(instrument: Instrument) -> list[str]:
    """List warnings for anyone who collects or publishes with this wording."""
    found = []
    if instrument.wording == "stand-in":
        found.append(
            "The questions are placeholder text, not validated. They are for testing only."
        )
    if instrument.structure_only:
        found.append("Structure only: the scales are the published ones, but most topics are not.")
    if instrument.machine_drafted:
        names = listed([english_name(tag) for tag in instrument.machine_drafted])
        found.append(f"The wording in {names} is machine-drafted.")
    return found + language_gaps(instrument)


def language_gaps(instrument: Instrument) -> list[str]:
    """Say what is missing in each language that cannot be offered to patients."""
    found = []
    for tag in instrument.languages:
        gaps = [text for _, text in instrument.texts() if not covers(text, tag)]
        if gaps:
            found.append(
                f"{english_name(tag)} is not offered to patients: it lacks "
                f"{counted(len(gaps), 'text')}, starting with “{say(gaps[0])}”."
            )
    return found


def _formula(scale: Scale) -> str:
    if scale.score == "difference":
        first, second = scale.parts
        return f"The value of {first} minus that of {second}."
    if len(scale.parts) == 1:
        combined = f"The {'score on' if scale.scales else 'answer to'} {scale.parts[0]}"
    else:
        parts = f"the scales {listed(scale.scales)}" if scale.scales else _runs(scale.items)
        combined = f"The {'sum' if scale.score == 'sum' else 'mean'} of {parts}"
    return combined + (", as a percentage of its range." if scale.score == "percent" else ".")


def _reversal(scale: Scale) -> str:
    flipped = [part for part in scale.parts if part in scale.reverse]
    if not flipped:
        return ""
    which = "each" if len(flipped) == len(scale.parts) > 1 else _runs(flipped)
    return f"Reverse {which} first."


def _gaps(instrument: Instrument, scale: Scale) -> str:
    count, needed = len(instrument.items_beneath(scale)), instrument.answers_needed(scale)
    if scale.scales:
        parts = [instrument.scale[code] for code in scale.scales]
        shared = sum(len(instrument.items_beneath(part)) for part in parts) - count
        # A minimum that scoring every part already meets is not worth saying.
        if needed <= sum(map(instrument.answers_needed, parts)) - shared:
            return "It needs every part scored."
        return f"It needs every part scored, and {needed} of the {count} items answered."
    if count == 1:
        return ""
    if needed == count or scale.score == "difference":
        return "It needs every item answered."
    fill = "a gap takes the mean of the others" if scale.score == "sum" else "gaps are left out"
    return f"It needs {needed} of its {count} items answered; {fill}."


def _bands(scale: Scale) -> str:
    if len(scale.bands) < 2:
        return ""
    limits = [_figure(band.under) for band in scale.bands if band.under is not None]
    reach = [*(f"under {limit}" for limit in limits), f"from {limits[-1]}"]
    bands = (f"{band.label} {words}" for band, words in zip(scale.bands, reach, strict=True))
    return f"Bands: {', '.join(bands)}."


def _option(option: Option, language: str, *, in_scores: bool) -> str:
    # The labels of a numbered scale already start with their number.
    label = re.sub(rf"^{re.escape(str(option.value))}( – |$)", "", say(option.label, language))
    words = f"{option.value} = {label}" if label else str(option.value)
    if in_scores and option.points is None:
        return f"{words} (not scored)"
    return words if option.weight is None else f"{words} (counts as {_figure(option.weight)})"


def _end(value: float, words: str) -> str:
    return f"{_figure(value)} ({words})" if words else _figure(value)


def _runs(codes: Sequence[str]) -> str:
    """List codes with runs of three or more shortened, such as `q1 to q3, q5 and q6`."""

    def run_of(entry: tuple[int, str]) -> tuple[str, int]:
        position, code = entry
        numbered = re.fullmatch(r"(.*?)([0-9]+)", code)
        return (numbered[1], int(numbered[2]) - position) if numbered else (code, position)

    words: list[str] = []
    for _, entries in groupby(enumerate(codes), run_of):
        run = [code for _, code in entries]
        words += [f"{run[0]} to {run[-1]}"] if len(run) > 2 else run
    return listed(words)


def _figure(number: float) -> str:
    return f"{round(number, 6):.15g}"
