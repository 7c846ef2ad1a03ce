"""Binary files are parsed in a process of their own.

Their parsers are native code, which a damaged file can crash or lead to ask for all the memory.
That must end in a refusal, and not take a web server or a worker with it.
"""

import pickle
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import Literal

from candor_base.refusal import Refusal
from spreadsheets.grid import Grid

Kind = Literal["workbook", "dataset"]

MOST_MEMORY = 4_000_000_000
MOST_SECONDS = 120
START = "import sys; sys.path.append(sys.argv[1]); import spreadsheets.isolation as i; i.serve()"


def read_apart(kind: Kind, data: bytes, name: str) -> dict[str, Grid]:
    """Parse a binary file in a separate process, and return its sheets by title."""
    command = [sys.executable, "-P", "-c", START, str(Path(__file__).parents[1])]
    request = pickle.dumps((kind, data, name))
    try:
        done = subprocess.run(  # noqa: S603
            command, input=request, capture_output=True, timeout=MOST_SECONDS, check=True
        )
    except subprocess.TimeoutExpired:
        raise Refusal(f"{name} takes over {MOST_SECONDS} s to read. Save it as CSV.") from None
    except subprocess.CalledProcessError:
        raise Refusal(f"{name} is damaged, or too large to unpack. Save it as CSV.") from None
    answer: dict[str, Grid] | str = pickle.loads(done.stdout)  # noqa: S301 (written by `serve`)
    if isinstance(answer, str):
        raise Refusal(answer)
    return answer


def serve() -> None:
    kind, data, name = pickle.load(sys.stdin.buffer)  # noqa: S301 (written by `read_apart`)
    if kind == "workbook":
        from spreadsheets.workbook import read_workbook as read
    else:
        from spreadsheets.statistical import read_dataset as read
    _limit_process()
    answer: dict[str, Grid] | str
    try:
        answer = read(data, name)
    except Refusal as refusal:
        answer = str(refusal)
    except Exception as error:  # The parsers raise errors of every class on a damaged file.
        answer = f"{name} is damaged or cut short ({str(error)[:200] or 'too large to unpack'})."
    pickle.dump(answer, sys.stdout.buffer)


def _limit_process() -> None:
    """Limit memory, and forbid core dumps, which would leave patients' answers on the disk."""
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY, MOST_MEMORY))
