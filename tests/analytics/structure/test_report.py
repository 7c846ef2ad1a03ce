"""What the report says of structure."""

from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

from analytics.psychometrics.engine import analyse
from analytics.report.findings import Findings
from analytics.report.sections import cfa, efa, rasch, reduction, structure_methods
from tests.analytics.samples import report
from tests.analytics.structure.simulated import LINE, answers, correlating, instrument, read, scale


def findings(frame, definition=None, **plan):
    dataset, plan = read(frame, definition, **plan)
    return Findings(dataset, plan, analyse(dataset, plan))


def prose(section):
    return " ".join(block.text for block in section.blocks if hasattr(block, "text"))


def block(section, caption):
    return next(b for b in section.blocks if getattr(b, "caption", "").startswith(caption))


def cells(table):
    return [[cell.text for cell in row] for group in table.groups for row in group.rows]


def labels(figure):
    texts = ElementTree.fromstring(figure.svg).iterfind(".//{*}text")
    return [text.text for text in texts]


@pytest.fixture(scope="module")
def sections():
    return {section.heading: section for section in report(*read(answers()))[0].sections}


def test_items_are_listed_under_the_factor_that_they_load_on(sections):
    table = block(sections["Exploratory factor analysis"], "Factor loadings")
    groups = {group.heading: [row[0].text[0] for row in group.rows] for group in table.groups}
    assert groups == {"Factor 1": [*"acbd"], "Factor 2": [*"gef"], "No loading over 0.30": ["h"]}


def test_each_removal_is_shown_with_what_it_left(sections):
    last = cells(block(sections["Item reduction"], "Each removal"))[-1]
    assert last == ["1. h: Item h", "0.08", "7", "160", "0.72", "0.72", "0.27"]


def test_the_path_diagram_bears_the_estimates(sections):
    drawn = labels(block(sections["Confirmatory factor analysis"], "Path diagram"))
    assert {"pain", "mood", "a: Item a", "0.73", "0.47", "0.26"} <= set(drawn)


def test_the_summary_rates_structure_and_rasch_fit(sections):
    tables = [b for b in sections["Summary"].blocks if b.kind == "table"]
    shown = " ".join(
        f"{cell.text} {cell.detail}" for t in tables for g in t.groups for r in g.rows for cell in r
    )
    assert "✓\u00a0CFI\u00a00.98" in shown
    assert "0.68" in shown


def test_an_improper_solution_is_said_so_and_meets_no_criterion():
    frame = correlating([[1, 0.8, 0.8], [0.8, 1, 0.5], [0.8, 0.5, 1]])
    found = findings(frame, instrument(scale("pain", "abc"), response=LINE, items="abc"))
    text = prose(cfa.section(found))
    assert "improper" in text
    assert "just identified" in text
    assert "sufficient" not in text


def test_disordered_thresholds_and_unused_categories_are_named():
    frame = answers().replace({"b": {2: 1}})
    frame.loc[frame.index[frame["c"] == 1][3:], "c"] = 0
    section = rasch.section(findings(frame))
    assert "disordered in c" in prose(section)
    assert "unused in b" in prose(section)
    assert cells(block(section, "Location"))[1][5] == "–"


def test_the_methods_describe_only_what_was_run():
    def methods(found):
        return " ".join(s for part in structure_methods.parts(found).values() for s in part)

    one = methods(findings(answers().assign(grade=1), factors=1, where="grade = 1"))
    assert "fixed the number of factors at 1" in one
    assert "for whom grade = 1" in one
    assert "promax" not in one
    assert "promax" in methods(findings(answers()))
    assert "likelihood" not in methods(findings(answers().head(2)))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_any_small_sample_gets_figures_or_a_reason(seed):
    random = np.random.RandomState(seed)
    levels = random.binomial(3, random.uniform(0.02, 0.6, 8), (2 + 3 * seed, 8))
    found = findings(pd.DataFrame(levels, columns=list("abcdefgh")))
    assert all(row.note for row in found.results.gaps)
    assert all(prose(module.section(found)) for module in (efa, cfa, rasch))
    assert "sufficient" not in prose(cfa.section(found)) + prose(reduction.section(found))
