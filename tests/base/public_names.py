"""List a release's functions, classes, methods and arguments, which later releases must keep.

`python -m tests.base.public_names CHECKOUT` prints them, a line for each module.
"""

import ast
import sys
import tomllib
from pathlib import Path


def lines(checkout):
    project = tomllib.loads((checkout / "pyproject.toml").read_text())
    for package in sorted(project["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]):
        for file in sorted((checkout / package).rglob("*.py")):
            parts = file.relative_to(checkout).with_suffix("").parts
            if "migrations" not in parts and "__main__" not in parts:
                names = _names(ast.parse(file.read_text()))
                yield " ".join([".".join(parts).removesuffix(".__init__"), *names])


def _names(scope, prefix=""):
    for node in scope.body:
        if isinstance(node, ast.ClassDef) and not node.name.startswith(("_", "Meta")):
            yield prefix + node.name
            yield from _names(node, f"{prefix}{node.name}.")
        elif isinstance(node, ast.FunctionDef) and not node.name.startswith("_"):
            given = [each.arg for each in (*node.args.args, *node.args.kwonlyargs)]
            arguments = ",".join(name for name in given if name not in ("self", "cls"))
            yield prefix + node.name + (f"({arguments})" if arguments else "")


if __name__ == "__main__":
    print(*lines(Path(sys.argv[1])), sep="\n")
