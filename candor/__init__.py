"""Score and analyse questionnaires in Python, with no server or database. See docs/python.md."""

from importlib import import_module
from typing import TYPE_CHECKING

from candor_base.refusal import Fault, Refusal

__all__ = ["Fault", "Refusal", "Result", "analyse", "score"]

if TYPE_CHECKING:
    from candor.analysis import analyse
    from candor.result import Result
    from candor.scoring import score
else:
    # These need pandas and SciPy, which take seconds to load, so each loads on first use.
    _MODULES = {"analyse": "candor.analysis", "Result": "candor.result", "score": "candor.scoring"}

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module 'candor' has no attribute {name!r}")
        return getattr(import_module(_MODULES[name]), name)

    def __dir__() -> list[str]:
        return __all__
