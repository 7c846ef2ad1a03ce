"""The partial credit model of each domain of three items or more."""

from collections.abc import Iterator

import numpy as np

from analytics.dataset import Dataset, Occasion
from analytics.plan import Plan
from analytics.psychometrics.baseline import baseline, domains
from analytics.psychometrics.item_direction import Key
from analytics.psychometrics.structure import partialcredit, sample
from analytics.psychometrics.structure.partialcredit import Categories, Model
from analytics.psychometrics.structure.sample import UnfitError
from analytics.psychometrics.summary import SAME
from analytics.results import NoValue, Row, Subject
from questionnaires.definition import Instrument
from questionnaires.kinds import AnswerKind
from questionnaires.scoring import Column

FEWEST_ITEMS = 3
MOST_POINTS_ON_A_LINE = 11
UNUSED = NoValue("No patient without an extreme score used a category beside this threshold.")
ONE_CATEGORY = NoValue(
    "Every patient without an extreme score gave the same answer, so the model leaves it out."
)
ONE_TOTAL = NoValue("Every patient without an extreme score has the same total.")


def scales(instrument: Instrument) -> dict[str, Key]:
    return {code: key for code, key in domains(instrument).items() if len(key) >= FEWEST_ITEMS}


def levels(kind: AnswerKind, sign: int) -> list[float]:
    """List an item's points from lowest to highest as keyed, or none if there are too many."""
    points = {option.points for option in kind.options if option.points is not None}
    if span := kind.span:
        decimals = kind.number.decimals if kind.number else None
        step = kind.slider.step if kind.slider else None if decimals is None else 10.0**-decimals
        if step and (count := round((span.max - span.min) / step) + 1) <= MOST_POINTS_ON_A_LINE:
            points = {span.min + position * step for position in range(count)}
    return sorted(points, reverse=sign < 0)


def analyse(dataset: Dataset, plan: Plan) -> Iterator[Row]:
    if not dataset.timepoints:
        return
    instrument, occasion = dataset.instrument, baseline(dataset, plan)
    for code, key in scales(instrument).items():
        yield from calibrate(instrument, occasion, code, key)


def calibrate(instrument: Instrument, occasion: Occasion, code: str, key: Key) -> Iterator[Row]:
    subject, points = Subject("rasch", occasion.timepoint, code), sample.complete(occasion, [*key])
    yield from subject.rows(n=len(points))
    try:
        ladders = {item: levels(instrument.kind(item), sign) for item, sign in key.items()}
        yield from _of_scale(subject, points, ladders)
    except UnfitError as unfit:
        yield from subject.rows(loglik=unfit.gap, separation_reliability=unfit.gap)


def _of_scale(subject: Subject, points: Column, ladders: dict[str, list[float]]) -> Iterator[Row]:
    """Fit one scale. An unused category is removed, so those on either side become neighbours."""
    if lines := [item for item, ladder in ladders.items() if not ladder]:
        raise UnfitError(
            f"The model needs categories, and {sample.named(lines)} can take too many values."
        )
    sample.need_rows(points)
    nearest = zip(points.T, ladders.values(), strict=True)
    every = np.transpose([np.abs(np.subtract.outer(p, to)).argmin(axis=1) for p, to in nearest])
    given, at_floor = _without_extremes(every)
    used = {item: np.unique(column) for item, column in zip(ladders, given.T, strict=True)}
    items = [item for item in ladders if len(used[item]) > 1]
    if len(items) < FEWEST_ITEMS:
        raise UnfitError("Fewer than three items vary among the patients without an extreme score.")
    columns = dict(zip(ladders, given.T, strict=True))
    answers = np.transpose([np.searchsorted(used[item], columns[item]) for item in items])
    model = partialcredit.fit(answers)
    yield from subject.rows(
        measured=len(given),
        at_floor=at_floor,
        at_ceiling=len(every) - len(given) - at_floor,
        left_out=len(ladders) - len(items),
        loglik=model.loglik,
    )
    yield from _fit(subject, model, answers, items)
    thresholds = dict(zip(items, model.thresholds, strict=True))
    for item, ladder in ladders.items():
        counts = np.bincount(columns[item], minlength=len(ladder))
        yield from _of_item(subject._replace(term=item), counts, thresholds.get(item))


def _without_extremes(answers: Categories) -> tuple[Categories, int]:
    """Remove patients with extreme totals. Return the rest, and how many were at the floor.

    This repeats, as removing some can empty an end category and so make others extreme.
    """
    at_floor = 0
    while len(answers):
        floor, ceiling = ((answers == end).all(axis=1) for end in (answers.min(0), answers.max(0)))
        if not (floor | ceiling).any():
            break
        answers, at_floor = answers[~(floor | ceiling)], at_floor + int(floor.sum())
    return answers, at_floor


def _fit(subject: Subject, model: Model, answers: Categories, items: list[str]) -> Iterator[Row]:
    """Compute Wright and Masters's (1982) mean squares and reliability of separation."""
    means, variances = model.moments(model.measures)
    errors, scored = 1 / np.sqrt(variances.sum(axis=1)), answers.sum(axis=1) - 1
    squares = (answers - means[scored]) ** 2
    infit = squares.sum(axis=0) / variances[scored].sum(axis=0)
    outfit = (squares / variances[scored]).mean(axis=0)
    measures = model.measures[scored]
    spread, noise = measures.var(ddof=1), np.mean(errors[scored] ** 2)
    yield from subject.rows(
        separation_reliability=1 - noise / spread if spread > SAME else ONE_TOTAL,
        mean_measure=measures.mean(),
        sd_measure=np.sqrt(spread),
        mean_square_min=min(*infit, *outfit),
        mean_square_max=max(*infit, *outfit),
    )
    for item, weighted, plain in zip(items, infit, outfit, strict=True):
        yield from subject._replace(term=item).rows(infit=weighted, outfit=plain)
    for position, patients in enumerate(np.bincount(scored, minlength=len(errors))):
        yield from subject._replace(term=f"total={position + 1}").rows(
            patients=patients, measure=model.measures[position], measure_se=errors[position]
        )


def _of_item(subject: Subject, counts: Categories, thresholds: Column | None) -> Iterator[Row]:
    """List an item's figures. Threshold k leads into category k from the used one beneath it."""
    for category, count in enumerate(counts):
        yield from subject._replace(versus=str(category)).rows(count=count)
    if thresholds is None:
        yield from subject.rows(location=ONE_CATEGORY)
        return
    yield from subject.rows(
        location=thresholds.mean(),
        disordered=float((np.diff(thresholds) < -1e-4).any()),
        unused=int((counts == 0).sum()),
    )
    placed = dict(zip(np.flatnonzero(counts)[1:].tolist(), thresholds, strict=True))
    for category in range(1, len(counts)):
        of_step = subject._replace(versus=str(category))
        yield from of_step.rows(threshold=placed.get(category, UNUSED))
