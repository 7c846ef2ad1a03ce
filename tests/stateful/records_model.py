"""What should follow from the facts, by the rules in the manual. It uses none of Candor's code."""

from dataclasses import dataclass
from datetime import timedelta

from tests.stateful.records_facts import MOUTH, TIMEPOINTS, WEEKS, WEIGHT


@dataclass(frozen=True)
class Due:
    """A visit that the patient has. `days` is its window, and `counts_as` its place in a rate."""

    status: str
    days: list | None = None
    target: object = None
    because: str = ""
    counts_as: str = ""


def score(facts, form):
    """The total: the mean of `dry` and `sore`, or twice that once it is scored as a sum."""
    given = [form.answers[item] for item in ("dry", "sore") if form.answers.get(item) is not None]
    if form.status in ("draft", "void") or not given:
        return None
    return sum(given) / len(given) * (2 if facts.is_summed else 1)


def alerts(facts):
    """Each finding, by its response's key and its rule in words."""
    found = {}
    for person in facts.people:
        first = person.form("baseline")
        baseline = first and score(facts, first)
        for form in person.standing():
            if form.is_imported:
                continue
            pain, total = form.answers.get("pain"), score(facts, form)
            if pain is not None and pain > facts.plan.most_pain:
                found[form.key, f"Pain: over {facts.plan.most_pain}"] = f"Answered {pain}"
            if total is not None and total > 2.2:
                found[form.key, "total: over 2.2"] = f"Scored {total:.1f}"
            is_worse = None not in (total, baseline) and total - baseline >= 1
            if is_worse and facts.plan.has_worsening_rule:
                worse = f"Scored {total:.1f}, from {baseline:.1f} at baseline"
                found[form.key, "total: 1 or more worse than at baseline"] = worse
    return found


def answered_on(person, timepoint):
    form = person.form(timepoint)
    return form.day if form and form.status != "draft" else None


def visits(facts, person):
    """The visits that the patient is asked or has answered, by timepoint."""
    found = {}
    for timepoint in TIMEPOINTS:
        if due := _visit(facts, person, timepoint, found.get("baseline")):
            found[timepoint] = due
    return found


def is_outside_window(facts, person, timepoint):
    """Of a visit that is done, by the plans in force on its day. None if it has no window now."""
    day, changes = answered_on(person, timepoint), [person.day(at) for at in facts.amended_at]
    plans = [
        plan
        for plan, first, last in zip(facts.plans, [day, *changes], [*changes, day], strict=True)
        if first <= day <= last
    ]
    windows = [days for plan in plans if (days := _window(plan, _anchors(person), timepoint)[1])]
    return not any(day in days for days in windows) if windows else None


def asks_weight(facts, person, timepoint):
    """Of a visit that can still be answered."""
    has_one = any((f.timepoint, f.instrument) == (timepoint, WEIGHT) for f in person.forms)
    return timepoint == "baseline" or has_one or (timepoint in WEEKS and facts.plan.weighs_weekly)


def abandoned(facts, person):
    """The drafts that can no longer be finished in a window."""
    own, today = visits(facts, person), facts.today(person)

    def is_over(timepoint):
        due = own[timepoint]
        return due.status == "missed" if due.days is None else due.days[-1] < today

    def lost_its_anchor(timepoint):
        is_undated = timepoint not in own or own[timepoint].days is None
        return is_undated and (own["baseline"].status == "missed" or is_over("baseline"))

    drafts = [form for form in person.standing() if form.status == "draft"]
    return [
        form
        for form in drafts
        if (form.timepoint == "retest" and lost_its_anchor("retest"))
        or (form.timepoint in own and own[form.timepoint].days and is_over(form.timepoint))
    ]


def _visit(facts, person, timepoint, baseline):
    form, today, left = person.form(timepoint, MOUTH), facts.today(person), person.left_on
    if form and form.status == "submitted":
        return Due("done", counts_as="done")
    plan, reason = _plan_for(facts, person, timepoint), person.reasons.get(timepoint)
    target, days = _window(plan, _anchors(person), timepoint)
    has_answers = any(each.timepoint == timepoint for each in person.standing())
    if not _is_asked(plan, person, timepoint) and not has_answers:
        return None
    is_waiting = timepoint == "retest" and days is None and not answered_on(person, timepoint)
    if is_waiting and baseline.status == "missed":
        return None
    because = reason.because if reason and _explains(reason, days) else ""
    if left and (days is None or left <= days[-1]):
        last = (days or _supposed_window(plan, person, timepoint))[-1]
        return Due("cancelled", days, target, because, "left" if last < today else "")
    if because or (days and days[-1] < today):
        return Due("missed", days, target, because, "missed")
    if days is None:
        return Due("waiting")
    return Due("open", days, target, "", "open") if today in days else Due("upcoming", days, target)


def _anchors(person):
    return person.events | {"baseline": answered_on(person, "baseline")}


def _window(plan, anchors, timepoint):
    """The target and the days of the window, or two Nones."""
    anchor, after, first, last = {
        "baseline": ("treatment_start", 0, plan.baseline_opens, 0),
        "retest": ("baseline", 3, 0, 2),
        **{w: ("treatment_start", 7 * n, -1, plan.week_closes) for n, w in enumerate(WEEKS, 1)},
        "after": ("treatment_end", 10, -3, 3),
    }[timepoint]
    if anchors.get(anchor) is None:
        return None, None
    target = anchors[anchor] + timedelta(after)
    return target, [target + timedelta(days) for days in range(first, last + 1)]


def _supposed_window(plan, person, timepoint):
    """For a patient who left before the date that the visit counts from was known."""
    latest = max(person.left_on, *person.events.values())
    anchors = {"treatment_start": latest, "treatment_end": latest} | person.events
    return _window(plan, anchors | {"baseline": anchors["treatment_start"]}, timepoint)[1]


def _is_asked(plan, person, timepoint):
    target, end = _window(plan, _anchors(person), timepoint)[0], person.events.get("treatment_end")
    if timepoint in WEEKS and target and end:
        return target <= end
    return timepoint != "after" or plan.has_after


def _explains(reason, days):
    if days is None or reason.days is None:
        return True
    return all(day < reason.given_on or day in reason.days for day in days)


def _plan_for(facts, person, timepoint):
    """The latest, unless the visit was over and explained before an amendment."""
    if reason := person.reasons.get(timepoint):
        for plan, until in list(zip(facts.plans, facts.amended_at, strict=False))[reason.plan :]:
            _, days = _window(plan, _anchors(person), timepoint)
            is_over = days and days[-1] < person.day(until)
            if is_over and _is_asked(plan, person, timepoint) and _explains(reason, days):
                return plan
    return facts.plan
