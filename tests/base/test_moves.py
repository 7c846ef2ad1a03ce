import inspect
import subprocess
import sys
from importlib import import_module
from operator import attrgetter
from pathlib import Path
from pkgutil import resolve_name

import click
import pytest

from candor_base.moves import MOVES

RELEASES = sorted((Path(__file__).parents[1] / "stack" / "releases").glob("*-names.txt"))


def python(*arguments):
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def what_is_lost(module, entry):
    name, _, arguments = entry.rstrip(")").partition("(")
    try:
        found = attrgetter(name)(module)
    except AttributeError:
        return [name]
    found = found.callback if isinstance(found, click.Command) else found
    if not arguments or not callable(found):
        return []
    taken = inspect.signature(found).parameters
    return [f"{name}({each})" for each in arguments.split(",") if each not in taken]


def test_every_released_function_class_and_argument_is_still_there():
    assert RELEASES
    lost = [
        f"{path}:{what}"
        for release in RELEASES
        for path, *entries in map(str.split, release.read_text().splitlines())
        for module in [import_module(path)]
        for entry in entries
        for what in what_is_lost(module, entry)
    ]
    assert lost == []


def test_each_old_path_gives_the_very_object_that_has_the_new_one():
    for old, new in MOVES.items():
        if ":" in old:
            assert resolve_name(old) == resolve_name(new), old
        elif not old.endswith(("*", "__main__")):
            package, _, child = old.rpartition(".")
            imported_from_package = getattr(__import__(package, fromlist=[child]), child)
            assert import_module(old) is imported_from_package is import_module(new), old


def test_what_never_existed_is_still_not_found():
    with pytest.raises(ModuleNotFoundError):
        import_module("patients.moving.nothing")
    with pytest.raises(AttributeError, match="has no attribute 'nothing'"):
        import_module("patients.responses").nothing  # noqa: B018


def test_an_old_path_works_as_a_programs_first_import_and_loads_no_django():
    script = (
        "from spreadsheets.faults import Refusal; import questionnaires.yamlfile, sys;"
        "print(Refusal.__module__, 'django' in sys.modules)"
    )
    assert python("-c", script).split() == ["candor_base.refusal", "False"]


def test_the_command_line_still_runs_as_the_module_config():
    assert python("-m", "config", "--version") == python("-m", "candor", "--version")


def test_the_examples_in_the_manual_of_release_0_1_0_still_run():
    from questionnaires import library, scoring
    from questionnaires.answerfile import read_answers

    c30 = library.find("qlq-c30")
    answers = scoring.answer_frame(c30, [{"q1": 3, "q2": 2, "q3": 1, "q4": 1}])
    pf = {"value": 75.0, "answered": 4, "of": 5, "prorated": True, "band": None}
    assert scoring.score(c30, answers).records()[0]["pf"] == pf

    content = answers.assign(q5=99, id="P1").to_csv(index=False).encode()
    file = read_answers(c30, content, name="answers.csv", missing=[99])
    scored = file.others.join(scoring.score(c30, file.answers).values)
    assert scored.loc[2, ["id", "pf"]].tolist() == ["P1", 75]
