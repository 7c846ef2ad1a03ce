"""An endpoint in sentences: who, what and when, how deaths and gaps count, and the result."""

from collections.abc import Iterator

from analytics.dataset import DIED
from analytics.endpoint import RESPONDERS, Endpoint
from analytics.outcomes.comparison import FEW, Pair
from analytics.report.front_matter import About
from analytics.report.outcomes import judgement, models
from analytics.report.outcomes.findings import Outcomes, gain, signed
from analytics.report.outcomes.judgement import Size
from analytics.report.wording import SIGNIFICANT, number, number_near, p_equals, span
from candor_base.text.prose import listed, written
from questionnaires.parts import Scale

AFTER_DROPPING_OUT = {
    "at-random": "to go on like similar patients of their own group (missing at random)",
    "jump-to-reference": "to score at once like patients of {reference} (jump to reference)",
    "copy-reference": "to have been in {reference} throughout (copy reference)",
    "copy-increments": "to change from then on like patients of {reference} (copy increments)",
}
LASTING = {
    "first": "first score that is {worse}",
    "confirmed": "first score that is {worse}, confirmed by the next",
    "definitive": "first score that is {worse}, with no later recovery",
}
A_DEATH = {
    "event": "A death counts as a deterioration",
    "censored": "Deaths are ignored",
    "competing": "A death is a competing event",
}
WHEN_CHANGED = {
    "before any answer": "before any patient had answered",
    "before unblinding": "before unblinding",
    "after unblinding": "after unblinding",
    "never blinded": "when results by group could be seen, as the study has never been blinded",
}
UNEVEN = (
    "The groups are not asked at the same timepoints, and a deterioration is seen sooner in the "
    "group that is asked more often."
)
SIZES = {
    Size.MEANINGFUL: "The estimate reaches the meaningful change of {size:g}.",
    Size.PERHAPS: "The estimate is less than the meaningful change of {size:g}.",
    Size.SMALL: "The whole interval is short of the meaningful change of {size:g}.",
    Size.UNJUDGED: "No meaningful change is defined, so its size is not judged.",
    Size.UNCLEAR: "The interval does not rule out a meaningful difference, of {size:g} or more.",
}


def name(endpoint: Endpoint) -> str:
    return endpoint.title or f"Endpoint “{endpoint.code}”"


def in_full(outcomes: Outcomes, endpoint: Endpoint, scale: Scale, about: About | None) -> str:
    results = (result(outcomes, endpoint, scale, pair) for pair in outcomes.with_reference)
    parts = [estimand(outcomes, endpoint, scale), *results]
    if _passes_over_deaths(endpoint) and outcomes.sample.groups:
        parts.append(judgement.deaths(outcomes, until=_last_timepoint(outcomes, endpoint)))
    if endpoint.measure == "deterioration" and any(
        _is_uneven(outcomes, p) for p in outcomes.with_reference
    ):
        parts.append(UNEVEN)
    subject = outcomes.subject(endpoint)
    parts += models.fallback(outcomes, subject), *models.left_out(outcomes, subject)
    return " ".join(filter(None, [*parts, last_change(endpoint, about)]))


def last_change(endpoint: Endpoint, about: About | None) -> str:
    if not (change := about and about.endpoints.get(endpoint.code)):
        return ""
    return f"It was last changed on {written(change.at)}, {WHEN_CHANGED[change.was]}."


def estimand(outcomes: Outcomes, endpoint: Endpoint, scale: Scale) -> str:
    points = f"{endpoint.size_on(scale) or 0:g} points or more"
    has_deaths = DIED in outcomes.fates
    if endpoint.measure == "deterioration":
        what = LASTING[endpoint.lasting].format(worse=f"worse than baseline by {points}")
        death = A_DEATH[endpoint.death] if has_deaths else "Deaths are not recorded"
        covariates = listed(map(outcomes.dataset.label, outcomes.plan.covariates))
        return (
            f"Among patients with a baseline score on “{scale.label}”, it compares the time to "
            f"the {what}"
            + f", adjusted for {covariates}" * bool(covariates)
            + f". {death}, and other patients are censored at their last score."
        )
    when = outcomes.when(*endpoint.at)
    if endpoint.measure in RESPONDERS:
        way, failed = ("worse",) * 2 if endpoint.measure == "worse" else ("better", "not improved")
        others = f"count as {failed}" if endpoint.missing else "are left out"
        gaps = (
            f"Patients who had died count as {failed}, and others with no score then {others}"
            if has_deaths
            else f"Deaths are not recorded, and patients with no score then {others}"
        )
        return (
            f"Among patients with a baseline score on “{scale.label}”, it compares the "
            f"percentage who are {way} than baseline by {points} {when}. {gaps}."
        )
    who = "a baseline score" if endpoint.is_imputed else "a score at baseline and later"
    return (
        f"Among patients with {who}, it compares the mean of “{scale.label}” (higher is "
        f"{scale.higher_is}) {'averaged over the scores ' * (len(endpoint.at) > 1)}{when}, "
        f"adjusted for {models.adjustment(outcomes)}. {_after_dropping_out(outcomes, endpoint)}"
    )


def _after_dropping_out(outcomes: Outcomes, endpoint: Endpoint) -> str:
    groups = outcomes.sample.groups
    reference = outcomes.name(groups[0]) if groups else "the reference group"
    course = AFTER_DROPPING_OUT[endpoint.missing or "at-random"].format(reference=reference)
    gaps = f"Patients who died or stopped answering are taken {course}."
    if not endpoint.delta:
        return gaps
    way = "raised" if endpoint.delta > 0 else "lowered"
    return f"{gaps} Outside {reference}, their scores are then {way} by {abs(endpoint.delta):g}."


def figures(outcomes: Outcomes, endpoint: Endpoint, scale: Scale, pair: Pair) -> tuple[str, str]:
    """Format a comparison's estimate and its interval."""
    found = outcomes.result(endpoint, *pair)
    estimate, low, high = (found.get(key) for key in ("estimate", "low", "high"))
    if endpoint.measure == "deterioration":
        ends = (number_near(end, 1, 2) for end in (low, high) if end is not None)
        return number(estimate, 2), " to ".join(ends) or number(None)
    decimals = outcomes.decimals(scale) if endpoint.measure == "mean" else 1
    return signed(estimate, decimals), span(low, high, decimals)


def result(outcomes: Outcomes, endpoint: Endpoint, scale: Scale, pair: Pair) -> str:
    found, (first, second) = outcomes.result(endpoint, *pair), map(outcomes.name, pair)
    if "p" not in found:
        why = outcomes.why(*outcomes.subject(endpoint, *pair))
        return f"There is no result for {first} against {second}: {models.lowered(why)}"
    estimate, interval = figures(outcomes, endpoint, scale, pair)
    unit = "points" if endpoint.measure == "mean" else "percentage points"
    what = f"The difference, {first} minus {second}, is {estimate} {unit}"
    if endpoint.measure == "deterioration":
        what = f"The hazard ratio of {first} to {second} is {estimate}"
    ps = p_equals(found["p"])
    if found.get("adjusted_p", found["p"]) != found["p"]:
        ps += f"; adjusted {p_equals(found['adjusted_p'])}"
    stated = f"{what} (95% CI {interval}; {ps})"
    return " ".join(
        [f"{stated}: {_verdict(outcomes, endpoint, scale, pair)}.", *_size(endpoint, scale, found)]
    )


def _verdict(outcomes: Outcomes, endpoint: Endpoint, scale: Scale, pair: Pair) -> str:
    found = outcomes.result(endpoint, *pair)
    if found["p"] >= SIGNIFICANT:
        return "no difference is shown"
    if found.get("adjusted_p", 0) >= SIGNIFICANT:
        return "no difference is shown once p is adjusted"
    gains = {
        "mean": gain(scale, found["estimate"]),
        "improved": found["estimate"],
        "worse": -found["estimate"],
        "deterioration": 1 - found["estimate"],
    }
    better = pair[0] if gains[endpoint.measure] > 0 else pair[1]
    named, size = outcomes.name(better), judgement.size_of(found, endpoint.size_on(scale))
    if min(outcomes.result(endpoint, group)["n"] for group in pair) < FEW:
        return f"a group has under {FEW} patients, so this is not judged"
    if endpoint.measure == "deterioration" and _is_uneven(outcomes, pair):
        return "this is not judged"
    until = _last_timepoint(outcomes, endpoint)
    if _passes_over_deaths(endpoint) and judgement.lost_more(outcomes, better, pair, until):
        how = "scored better" if endpoint.measure == "mean" else "deteriorated later"
        return f"{named} {how}, but more of its patients died, so this shows no benefit"
    if endpoint.measure == "mean" and size == Size.SMALL:
        return "this is statistically significant, but less than meaningful"
    if endpoint.measure == "mean" and size == Size.PERHAPS:
        return f"{named} scored better, perhaps meaningfully"
    return f"this favours {named}"


def _last_timepoint(outcomes: Outcomes, endpoint: Endpoint) -> str:
    return next((t for t in reversed(outcomes.timepoints) if t in endpoint.at), "")


def _is_uneven(outcomes: Outcomes, pair: Pair) -> bool:
    """Say whether one group is asked at a timepoint at which the other is not."""
    asked = outcomes.sample.asked
    return any(len({(group.term, t) in asked for group in pair}) > 1 for t in outcomes.later)


def _passes_over_deaths(endpoint: Endpoint) -> bool:
    """Say whether a group can do well on this endpoint although its patients die."""
    return endpoint.measure == "mean" or endpoint.death != "event"


def _size(endpoint: Endpoint, scale: Scale, found: dict[str, float]) -> Iterator[str]:
    meaningful = endpoint.size_on(scale)
    if endpoint.measure == "mean":
        size = judgement.size_of(found, meaningful)
        if meaningful or size == Size.UNJUDGED:
            yield SIZES[size].format(size=meaningful)
