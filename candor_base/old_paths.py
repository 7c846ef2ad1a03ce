"""Make the old import paths and names in `moves.MOVES` work.

Importing this module adds its finder to `sys.meta_path`. Each package of release 0.1.0 does so.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import find_spec
from pkgutil import resolve_name
from types import ModuleType

from candor_base.moves import MOVES


def current_path(module: str) -> str:
    package, _, child = module.rpartition(".")
    if f"{package}.*" in MOVES and module not in MOVES:
        return MOVES[f"{package}.*"].replace("*", child)
    return MOVES.get(module, module)


OLD_NAMES: dict[str, dict[str, str]] = {}
"""For each of today's modules, the names that it no longer defines, and where they are."""
for old, new in MOVES.items():
    if ":" in old:
        OLD_NAMES.setdefault(current_path(old.split(":")[0]), {})[old.split(":")[1]] = new
OLD_PACKAGES = {old.split(":")[0].rpartition(".")[0] for old in MOVES}


class MovedModule(SourceFileLoader):
    """Loads an old path as the very module that has the new one."""

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[self.name] = import_module(current_path(self.name))


class ModuleWithOldNames(SourceFileLoader):
    """Loads a module as usual, and lets it answer to its old names too (PEP 562)."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        vars(module)["__getattr__"] = self.old_name

    def old_name(self, name: str) -> object:
        if name not in OLD_NAMES[self.name]:
            raise AttributeError(f"module {self.name!r} has no attribute {name!r}")
        return resolve_name(OLD_NAMES[self.name][name])


class Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if current_path(name) != name:
            new = find_spec(current_path(name))
            return new and ModuleSpec(name, MovedModule(name, str(new.origin)), origin=new.origin)
        if name not in OLD_NAMES and name not in OLD_PACKAGES:
            return None
        spec = PathFinder.find_spec(name, path)
        if spec is None or spec.origin is None:  # a package that is gone, whose modules have moved
            return ModuleSpec(name, None, is_package=True)
        if name in OLD_NAMES:
            spec.loader = ModuleWithOldNames(name, spec.origin)
        return spec


sys.meta_path.insert(0, Finder())
