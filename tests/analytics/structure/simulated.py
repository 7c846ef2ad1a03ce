"""Simulated answers to two domains, pain and mood, with one item that measures neither."""

import numpy as np
import pandas as pd

from analytics.answerfile import read_dataset
from analytics.plan import Plan
from analytics.psychometrics import consistency
from analytics.psychometrics.structure import cfa, efa, rasch, reduction
from analytics.results import Results
from questionnaires.definition import Instrument

LOADINGS = {"a": 0.8, "b": 0.7, "c": 0.75, "d": 0.6, "e": 0.8, "f": 0.7, "g": 0.65, "h": 0.1}
OPTIONS = [{"value": value, "label": f"Level {value}"} for value in range(4)]
UNSCORED = {"value": 8, "label": "Does not apply", "scored": False}
LINE = {"slider": {"min": 0, "max": 100}}


def scale(code, items, reverse=""):
    parts = {"items": list(items), "reverse": list(reverse)}
    return {"code": code, "score": "sum", "higher_is": "worse"} | parts


PAIN, MOOD = scale("pain", "abcd", "d"), scale("mood", "efgh")


def instrument(*scales, response=None, items=LOADINGS):
    definition = {
        "code": "sim",
        "version": 1,
        "title": "Simulated",
        "languages": ["en"],
        "responses": {"level": response or {"options": [*OPTIONS, UNSCORED]}},
        "items": [{"code": code, "response": "level", "text": f"Item {code}"} for code in items],
        "scales": list(scales or (PAIN, MOOD)),
    }
    return Instrument.from_data(definition, name="sim")


def answers(patients=160):
    """RandomState's stream is frozen, so R's figures for these answers stay true."""
    random = np.random.RandomState(11)
    shared, own = random.normal(size=(patients, 1)), random.normal(size=(patients, 2))
    traits = np.repeat(0.6 * shared + 0.8 * own, 4, axis=1)
    loadings = np.array(list(LOADINGS.values()))
    latent = traits * loadings + random.normal(size=traits.shape) * np.sqrt(1 - loadings**2)
    levels = np.digitize(latent + np.linspace(-0.3, 0.3, 8), [-0.9, 0, 0.9])
    frame = pd.DataFrame(levels, columns=list(LOADINGS))
    return frame.assign(d=3 - frame["d"])


def correlating(matrix, patients=200):
    """Points on a line from 0 to 100 that have exactly these correlations."""
    noise = np.random.RandomState(5).normal(size=(patients, len(matrix)))
    unrelated = np.linalg.qr(noise - noise.mean(axis=0))[0] * np.sqrt(patients)
    points = 50 + 10 * unrelated @ np.linalg.cholesky(matrix).T
    return pd.DataFrame(points.round(8), columns=list(LOADINGS)[: len(matrix)])


def read(frame, definition=None, **plan):
    plan = Plan.from_data(plan, name="plan")
    text = frame.to_csv(index_label="patient").encode()
    return read_dataset(definition or instrument(), text, name="answers.csv", plan=plan), plan


def results(frame, definition=None, **plan):
    dataset, plan = read(frame, definition, **plan)
    modules = (consistency, efa, reduction, cfa, rasch)
    return Results(row for module in modules for row in module.analyse(dataset, plan))


def notes(found, analysis):
    return " ".join(dict.fromkeys(r.note for r in found.rows if r.analysis == analysis and r.note))
