import pytest

from questionnaires import library, versions
from questionnaires.models import InstrumentVersion
from spreadsheets.faults import Refusal
from tests.cast import BY, INSTRUMENT, instrument

pytestmark = pytest.mark.django_db

REWORDED = INSTRUMENT.replace("Seldom", "Rarely")


def test_publishing_the_same_definition_again_does_nothing(study):
    assert versions.publish(instrument=instrument(), by=BY) == InstrumentVersion.objects.get()


def test_a_version_never_changes(study):
    with pytest.raises(Refusal, match="higher version number"):
        versions.publish(instrument=instrument(REWORDED), by=BY)
    with pytest.raises(TypeError, match="never changes"):
        InstrumentVersion.objects.get().save()


def test_someone_half_way_through_a_version_finishes_it(study, patient, tablet, page):
    page.answer(dry=1)
    second = instrument(REWORDED.replace("version: 1", "version: 2"))
    study.versions.set([versions.publish(instrument=second, by=BY)])
    assert versions.newest("mouth", by=BY).number == 2
    resumed = tablet.open_for(patient)
    assert "Seldom" in tablet.screen().text
    assert resumed.finish(sore=0).version.number == 1


@pytest.mark.parametrize("code", library.codes())
def test_a_built_in_instrument_comes_back_from_the_database_as_it_went_in(code):
    stored = InstrumentVersion.objects.get(pk=versions.newest(code, by=BY).pk)
    assert stored.instrument.to_data() == library.builtin(code).to_data()
