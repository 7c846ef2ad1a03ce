"""Mean scores over time by when patients gave their last score, with a panel per group."""

from collections.abc import Iterator
from functools import partial
from math import ceil

from matplotlib.figure import Figure as Drawing

from analytics.outcomes.comparison import FEW
from analytics.outcomes.sample import Group
from analytics.report.charts import canvas
from analytics.report.charts.timeline import Timeline, write
from analytics.report.document import Figure
from analytics.report.outcomes.findings import Outcomes
from analytics.report.wording import number
from questionnaires.parts import Scale

TITLE, HEIGHT, MARGIN = 0.24, 1.3, 0.36
DROPPED_OUT = "#c9701a"

Course = dict[int, dict[str, float]]
"""The count and mean at each timepoint, by its place."""


def figures(outcomes: Outcomes, scale: Scale) -> Iterator[Figure]:
    """Draw the figure, unless nobody has dropped out."""
    timepoints = [outcomes.baseline, *outcomes.later]
    courses = {group: _courses(outcomes, scale, group, timepoints) for group in outcomes.groups}
    if not any(max(course) < len(outcomes.later) for some in courses.values() for course in some):
        return
    columns = 3 if len(courses) == 3 else 2
    line = Timeline(list(map(outcomes.title, timepoints)), canvas.WIDTH / columns - MARGIN - 0.1)
    height = ceil(len(courses) / columns) * (TITLE + HEIGHT + line.depth + 0.1)
    yield Figure(
        f"Mean of “{scale.label}” by the time of the patients’ last score",
        "For each group, a line of mean scores for the patients whose last score is at each time.",
        canvas.svg(height, partial(_draw, outcomes, courses, line, columns)),
        f"Higher is {scale.higher_is}. Each line ends at its patients’ last score, beside their "
        f"number, and is faint for fewer than {FEW}. If the lines that end early are worse, the "
        "observed means flatter the later timepoints.",
    )


def _courses(outcomes: Outcomes, scale: Scale, group: Group, timepoints: list[str]) -> list[Course]:
    every = (
        {
            place: found
            for place, timepoint in enumerate(timepoints)
            if (found := outcomes.results.of("dropout", timepoint, scale.code, group.term, last))
        }
        for last in timepoints
    )
    return [course for course in every if course]


def _draw(
    outcomes: Outcomes,
    courses: dict[Group, list[Course]],
    line: Timeline,
    columns: int,
    drawing: Drawing,
) -> None:
    means = [at["mean"] for some in courses.values() for course in some for at in course.values()]
    margin = 0.12 * (max(means) - min(means)) or 1
    for place, (group, some) in enumerate(courses.items()):
        row, column = divmod(place, columns)
        left = column * canvas.WIDTH / columns + MARGIN
        top = TITLE + row * (TITLE + HEIGHT + line.depth + 0.1)
        axes = line.axes(drawing, left, top, HEIGHT)
        axes.set(ylim=(min(means) - margin, max(means) + margin))
        axes.locator_params(axis="y", nbins=5, steps=[1, 2, 2.5, 5, 10])
        write(drawing, left, top - 0.12, outcomes.name(group), weight="bold", size=7)
        for course in some:
            last, values = max(course), [at["mean"] for at in course.values()]
            colour = canvas.BRAND if last == line.count - 1 else DROPPED_OUT
            is_firm = (n := course[last]["n"]) >= FEW
            width, fill = (1.2, colour) if is_firm else (0.45, "white")
            axes.plot(list(course), values, color=colour, linewidth=width)
            axes.plot(last, values[-1], "o", color=colour, mfc=fill, ms=3.2, mew=0.7)
            beside = {"xytext": (3, 0), "textcoords": "offset points", "va": "center"}
            axes.annotate(number(n), (last, values[-1]), size=6, **beside)  # type: ignore[arg-type]
