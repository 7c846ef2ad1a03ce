from graphlib import TopologicalSorter

import grimp

PACKAGES = "candor config exchange analytics patients studies questionnaires accounts spreadsheets"


def test_no_modules_import_each_other_in_a_circle():
    graph = grimp.build_graph(*PACKAGES.split(), "candor_base", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    in_order = list(TopologicalSorter(imports).static_order())  # a CycleError names the circle
    assert in_order.index("candor_base.refusal") < in_order.index("candor.cli.main")
