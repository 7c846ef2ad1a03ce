import re
from fnmatch import filter as matching
from graphlib import TopologicalSorter
from pathlib import Path

import grimp

ROOT = Path(__file__).parents[1]
PACKAGES = "candor config exchange analytics patients studies questionnaires accounts spreadsheets"


def test_no_modules_import_each_other_in_a_circle():
    graph = grimp.build_graph(*PACKAGES.split(), "candor_base", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    in_order = list(TopologicalSorter(imports).static_order())  # a CycleError names the circle
    assert in_order.index("candor_base.refusal") < in_order.index("candor.cli.main")


def test_no_test_module_or_conftest_is_imported():
    """What several tests share belongs in a module of its own, such as tests/cast.py."""
    graph = grimp.build_graph("tests", "benchmarks", cache_dir=None)
    private = matching(graph.modules, "*.test_*") + matching(graph.modules, "*.conftest")
    assert __name__ in private
    importers = {name: graph.find_modules_that_directly_import(name) for name in private}
    assert {name: found for name, found in importers.items() if found} == {}


def test_every_path_in_the_architecture_page_exists():
    page = (ROOT / "docs/architecture.md").read_text()
    checked = 0
    for line in page.splitlines():
        folders = [ROOT]
        for path in re.findall(r"`([\w./]+(?:/|\.py|\.js|\.typ))`", line):
            if line.startswith("|") or "/" in path:
                found = [folder / path for folder in folders if (folder / path).exists()]
                assert found, f"{path} in: {line}"
                folders.append(found[0] if found[0].is_dir() else found[0].parent)
                checked += 1
    assert checked > 100
