"""The instruments that a protocol may name, read without publishing any."""

from collections.abc import Iterable, Iterator, Mapping

from questionnaires import versions
from questionnaires.definition import Instrument
from questionnaires.models import InstrumentVersion


class Catalogue(Mapping[str, Instrument]):
    """Instruments by code: the version in `settled`, or else the newest, stored or built in."""

    def __init__(self, settled: Iterable[InstrumentVersion] = ()) -> None:
        self._found = {version.code: version for version in settled}
        self._codes = sorted(versions.known_codes())

    def __getitem__(self, code: str) -> Instrument:
        if code in self._codes and code not in self._found:
            self._found[code] = versions.history(code)[-1]
        return self._found[code].instrument

    def __iter__(self) -> Iterator[str]:
        return iter(self._codes)

    def __len__(self) -> int:
        return len(self._codes)

    def name(self, code: str) -> str:
        return self[code].name if code in self else code
