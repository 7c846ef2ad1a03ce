"""The instruments that a protocol may name, read without publishing any."""

from collections.abc import Iterable, Iterator, Mapping

from questionnaires import library
from questionnaires.definition import Instrument
from questionnaires.models import InstrumentVersion


class Catalogue(Mapping[str, Instrument]):
    """By code: the version that is `settled` on, or else the newest, stored or built in."""

    def __init__(self, settled: Iterable[InstrumentVersion] = ()) -> None:
        self._settled = {version.code: version for version in settled}
        self._stored = {v.code: v for v in InstrumentVersion.objects.order_by("number")}
        self._built_in = library.codes()

    def __getitem__(self, code: str) -> Instrument:
        if code in self._settled:
            return self._settled[code].instrument
        found = [self._stored[code].instrument] if code in self._stored else []
        if code in self._built_in:
            found.append(library.builtin(code))
        if not found:
            raise KeyError(code)
        return max(found, key=lambda instrument: instrument.version)

    def __iter__(self) -> Iterator[str]:
        return iter(sorted({*self._stored, *self._built_in}))

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def name(self, code: str) -> str:
        return self[code].name if code in self else code
