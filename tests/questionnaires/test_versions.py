import pytest

from candor_base.refusal import Refusal
from questionnaires import library, versions
from questionnaires.models import InstrumentVersion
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


def test_a_version_made_here_never_meets_or_yields_to_a_later_built_in_one(monkeypatch):
    shipped = library.builtin("dry-mouth")
    ours = shipped.model_copy(update={"wording": "published", "version": 2})
    with pytest.raises(Refusal, match="version number 101"):
        versions.publish(instrument=ours, by=BY)
    versions.publish(instrument=ours.model_copy(update={"version": 101}), by=BY)
    monkeypatch.setattr(library, "builtin", lambda code: shipped.model_copy(update={"version": 2}))
    assert [each.number for each in versions.history("dry-mouth")] == [2, 101]
    assert versions.stored(versions.history("dry-mouth")[0], by=BY).built_in
    assert versions.newest("dry-mouth", by=BY).number == 101


def test_a_code_made_here_stays_ours_when_candor_later_brings_one_of_that_name(monkeypatch):
    versions.publish(instrument=instrument(), by=BY)
    monkeypatch.setattr(library, "codes", lambda: ["mouth"])
    theirs = instrument(REWORDED.replace("version: 1", "version: 3"))
    monkeypatch.setattr(library, "builtin", lambda code: theirs)
    assert (versions.newest("mouth", by=BY).number, versions.next_number("mouth")) == (1, 101)


@pytest.mark.parametrize("code", library.codes())
def test_a_built_in_instrument_comes_back_from_the_database_as_it_went_in(code):
    stored = InstrumentVersion.objects.get(pk=versions.newest(code, by=BY).pk)
    assert stored.instrument.to_data() == library.builtin(code).to_data()
