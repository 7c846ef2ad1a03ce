"""The protocols that come with Candor, as templates for a study of one's own."""

from functools import cache
from pathlib import Path

from candor_base.refusal import Refusal, suggestion
from studies.protocol import Protocol

FOLDER = Path(__file__).with_name("builtin")


def codes() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.yaml"))


@cache
def builtin(code: str) -> Protocol:
    if code not in codes():
        raise Refusal(
            f"There is no template called {code}{suggestion(code, codes())}. "
            f"The templates are {', '.join(codes())}."
        )
    return Protocol.from_file(FOLDER / f"{code}.yaml")


def find(name: str) -> Protocol:
    path = Path(name)
    is_file = path.exists() or bool(path.suffix) or path.name != name
    return Protocol.from_file(path) if is_file and name not in codes() else builtin(name.lower())
