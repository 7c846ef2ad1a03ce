"""Finding the published version that an address names."""

from django.http import Http404

from candor_base.editor.working import Data
from questionnaires import versions
from questionnaires.models import InstrumentVersion


def without_number(version: InstrumentVersion) -> Data:
    return {key: value for key, value in version.instrument.to_data().items() if key != "version"}


def version_or_404(code: str, number: int | str | None = None) -> InstrumentVersion:
    """Find a version by its number, or the newest if no number is given."""
    history = versions.history(code)
    for version in reversed(history):
        if number is None or str(version.number) == str(number):
            return version
    raise Http404
