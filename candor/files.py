"""Writing a result to a file."""

from collections.abc import Collection, Iterable
from pathlib import Path

from candor_base.refusal import Refusal


def ending_of(path: Path) -> str:
    ending = path.suffix.lower().lstrip(".")
    return "html" if ending == "htm" else ending


def format_of(path: Path, formats: Collection[str]) -> str:
    if ending_of(path) not in formats:
        raise Refusal(f"{path} cannot be written: the formats are {', '.join(formats)}.")
    return ending_of(path)


def keep_inputs(
    output: Path | None, inputs: Iterable[Path | None], reader: str = "command"
) -> None:
    if output and output.exists() and any(p and p.exists() and output.samefile(p) for p in inputs):
        raise Refusal(f"{output} is read by this {reader}. Give the output another name.")


def write(content: bytes, output: Path) -> None:
    try:
        output.write_bytes(content)
    except OSError as error:
        raise Refusal(f"{output} cannot be written: {error.strerror}.") from None
