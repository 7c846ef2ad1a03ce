"""The instruments that come with Candor."""

from functools import cache
from pathlib import Path

from candor_base.refusal import Refusal, suggestion
from questionnaires.definition import Instrument

FOLDER = Path(__file__).with_name("builtin")


def codes() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.yaml"))


@cache
def builtin(code: str) -> Instrument:
    if code not in codes():
        raise Refusal(
            f"There is no questionnaire called {code}{suggestion(code, codes())}. "
            "`candor instrument list` shows the built-in ones."
        )
    return Instrument.from_file(FOLDER / f"{code}.yaml")


def find(name: str) -> Instrument:
    """Load the built-in instrument with this code, or the definition at this path."""
    path = Path(name)
    is_file = path.is_file() or path.suffix.lower() in (".yaml", ".yml", ".json")
    return Instrument.from_file(path) if is_file and name not in codes() else builtin(name.lower())
