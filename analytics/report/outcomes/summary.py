"""The first page: who answered and who died, and the result of each confirmatory endpoint."""

from collections.abc import Iterator

from analytics.outcomes.comparison import FEW, Pair
from analytics.outcomes.sample import MOST_GROUPS
from analytics.psychometrics.verdicts import FEWEST_PATIENTS
from analytics.report.document import Block, Paragraph, Section
from analytics.report.front_matter import NO_ANSWERS, About
from analytics.report.outcomes import estimands, judgement, patients
from analytics.report.outcomes.findings import Outcomes, favoured, gain
from analytics.report.outcomes.judgement import Size
from analytics.report.outcomes.overview import averaged, changes, firm_changes, quoted
from analytics.report.wording import number
from candor_base.text.prose import counted, listed

BY_SIZE = {
    Size.MEANINGFUL: "by the meaningful change or more",
    Size.PERHAPS: "by an estimate short of the meaningful change",
    Size.UNJUDGED: "where no meaningful change is defined",
}
MORE_DIED = "But more of its patients died, so this shows no benefit."


def section(outcomes: Outcomes, about: About | None = None) -> Section:
    if not outcomes.dataset.responses:
        return Section("Summary", [NO_ANSWERS])
    if not outcomes.timepoints:
        return Section("Summary", [Paragraph("Nobody has a score on any scale.")])
    confirmatory = [
        (estimands.name(endpoint), [estimands.in_full(outcomes, endpoint, scale, about)])
        for endpoint, scale in outcomes.endpoints
        if endpoint.confirmatory
    ]
    parts = [
        ("Patients", _patients(outcomes)),
        *confirmatory,
        ("Confirmatory endpoints", _on_the_endpoints(outcomes, about)),
        ("Between groups, exploratory", _between(outcomes)),
        ("Over time, exploratory" if outcomes.endpoints else "Over time", _over_time(outcomes)),
    ]
    texts = ((lead, " ".join(sentences)) for lead, sentences in parts)
    blocks: list[Block] = [Paragraph(text, lead) for lead, text in texts if text]
    blocks.append(patients.stages(outcomes))
    return Section("Summary", blocks if averaged(outcomes) else [*blocks, changes(outcomes)])


def _on_the_endpoints(outcomes: Outcomes, about: About | None) -> Iterator[str]:
    plan, groups = outcomes.plan, outcomes.sample.groups
    family = [endpoint for endpoint in plan.endpoints if endpoint.confirmatory]
    own = [endpoint for endpoint, _ in outcomes.endpoints if endpoint.confirmatory]
    if not own:
        if groups:
            yield "The plan states none on this questionnaire, so all of this is exploratory."
        return
    if not groups:
        yield "They are not computed while the patients are pooled."
    elif (tests := len(family) * (len(groups) - 1)) > 1:
        how = "Holm’s method" if plan.multiplicity == "holm" else "testing them in the plan’s order"
        elsewhere = f", of which {tests - len(own) * (len(groups) - 1)} on other questionnaires"
        yield f"p is adjusted for {tests} comparisons{elsewhere * (family != own)}, by {how}."
    if not (about and about.endpoints):
        yield "A plan in a file does not show when its endpoints were stated."


def _patients(outcomes: Outcomes) -> Iterator[str]:
    flow = outcomes.results.of("flow")
    is_obvious = outcomes.title(outcomes.baseline).casefold() == "baseline"
    which = f" ({outcomes.named(outcomes.baseline)})" * (not is_obvious)
    scored = f"Of {counted(flow['enrolled'], 'patient')}, {number(flow['baseline'])} had a score"
    if len(outcomes.timepoints) == 1:
        yield f"{scored} {outcomes.when(outcomes.baseline)}, the only timepoint with scores."
    else:
        yield f"{scored} at baseline{which}, and {number(flow['followed'])} also later."
    if (wanted := outcomes.plan.baseline or outcomes.dataset.baseline) not in (
        None,
        outcomes.baseline,
    ):
        yield f"Nobody has a score {outcomes.when(str(wanted))}, so that is not the baseline."
    if earlier := outcomes.timepoints[: outcomes.timepoints.index(outcomes.baseline)]:
        yield f"Scores {outcomes.when(*earlier)} come before the baseline, and are only described."
    visits = {t: outcomes.results.of("attendance", t) for t in outcomes.schedule}
    done, due = (sum(v.get(k, 0) for v in visits.values()) for k in ("completed", "expected"))
    yield judgement.deaths(outcomes)
    if not outcomes.dataset.has_attendance:
        yield "The data do not say who withdrew, so completion may look lower than it was."
    elif due >= FEW:
        yield f"They completed {number(100 * done / due)}% of {counted(due, 'expected form')}."
    for timepoint in outcomes.later:
        found = visits[timepoint]
        if found and 2 * found["completed"] < found["enrolled"] - found["not_due"]:
            yield (
                f"Fewer than half answered {outcomes.when(timepoint)}, so means there and at "
                "other thin timepoints may not speak for the rest."
            )
            break
    if flow["followed" if outcomes.later else "baseline"] < FEWEST_PATIENTS:
        yield "With so few patients, these figures describe them and settle nothing."


def _over_time(outcomes: Outcomes) -> Iterator[str]:
    judged = [
        s for s in outcomes.instrument.scales if s.meaningful_change and firm_changes(outcomes, s)
    ]
    moved: dict[str, dict[str, None]] = {"worsened": {}, "improved": {}}
    for scale in judged:
        for change in firm_changes(outcomes, scale).values():
            is_clear = not change["mean_low"] <= 0 <= change["mean_high"]
            if is_clear and round(abs(change["mean"]), 9) >= (scale.meaningful_change or 0):
                moved["improved" if gain(scale, change["mean"]) > 0 else "worsened"][
                    scale.label
                ] = None
    clauses = [f"{way} on {quoted(labels)}" for way, labels in moved.items() if labels]
    who = "Among all who answered" + ", with the groups pooled" * bool(outcomes.sample.groups)
    if clauses:
        yield (
            f"{who}, the mean moved from baseline by a meaningful amount at some "
            f"timepoint, with an interval that excludes 0. It {'. It '.join(clauses)}."
        )
    elif judged:
        yield f"{who}, no mean clearly moved from baseline by a meaningful amount."


def _between(outcomes: Outcomes) -> Iterator[str]:
    sample, pairs = outcomes.sample, averaged(outcomes)
    if (levels := sample.levels.nunique()) > MOST_GROUPS:
        yield (
            f"Results are pooled, as {outcomes.compared} has {number(levels)} values and "
            f"{MOST_GROUPS} groups is the most that can be compared."
        )
    if sample.groups and not pairs:
        yield (
            "No average difference could be estimated. It needs a fitted model, and a timepoint "
            f"after baseline with {FEW} patients in each group."
        )
    scales = outcomes.instrument.scales
    if pairs and (
        lacking := [s.label for s in scales if not any(outcomes.difference(s, p) for p in pairs)]
    ):
        yield f"There is no estimate for {quoted(lacking)}."
    differs = (favoured(s, pair, outcomes.difference(s, pair)) for s in scales for pair in pairs)
    if len(pairs) > 1 and not any(differs):
        yield f"{_on_average(outcomes)}, no scale differed clearly between any two groups."
        yield from _passing(outcomes, *pairs)
        return
    said = [sentence for pair in pairs for sentence in _of_a_pair(outcomes, pair)]
    yield from said
    if any("scored better" in sentence for sentence in said):
        yield judgement.deaths(outcomes)


def _on_average(outcomes: Outcomes) -> str:
    return "On average" if outcomes.later else "At the only timepoint"


def _of_a_pair(outcomes: Outcomes, pair: Pair) -> Iterator[str]:
    found = [(s, f) for s in outcomes.instrument.scales if (f := outcomes.difference(s, pair))]
    judged = [
        (s.label, favoured(s, pair, f), judgement.size_of(f, s.meaningful_change)) for s, f in found
    ]
    when = "Averaged over follow-up" if outcomes.later else _on_average(outcomes)
    for group, other in (pair, pair[::-1]):
        ways = (
            f"on {quoted(labels)}, {words}"
            for size, words in BY_SIZE.items()
            if (labels := [label for label, *verdict in judged if verdict == [group, size]])
        )
        if how := "; and ".join(ways):
            yield f"{when}, {outcomes.name(group)} scored better than {outcomes.name(other)} {how}."
            if judgement.lost_more(outcomes, group, pair):
                yield MORE_DIED
    both = listed(map(outcomes.name, pair[::-1]))
    if small := [label for label, better, size in judged if better and size == Size.SMALL]:
        yield f"On {quoted(small)}, {both} differed by less than the meaningful change."
    if not any(better for _, better, _ in judged):
        yield f"{_on_average(outcomes)}, no scale differed clearly between {both}."
        yield from _passing(outcomes, pair)


def _passing(outcomes: Outcomes, *pairs: Pair) -> Iterator[str]:
    """Describe differences at single timepoints, such as acute toxicity, that an average hides."""
    judged = [
        (scale.label, favoured(scale, pair, found))
        for pair in pairs
        for scale in outcomes.instrument.scales
        for timepoint in outcomes.later
        if (found := outcomes.difference(scale, pair, timepoint)).get("fewest", 0) >= FEW
    ]
    if labels := [label for label, better in judged if better]:
        yield (
            f"At single timepoints, {len(labels)} of {counted(len(judged), 'interval')} excluded "
            f"0, on {quoted(dict.fromkeys(labels))}; by chance, 1 in 20 does."
        )
