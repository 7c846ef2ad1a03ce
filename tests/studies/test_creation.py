import pytest

from candor_base.refusal import Refusal
from questionnaires.models import InstrumentVersion
from studies.models import Site, Study
from tests.cast import PROTOCOL, open_study

pytestmark = pytest.mark.django_db

OTHER = PROTOCOL.replace("code: oral", "code: other")


def test_studies_share_a_site_with_the_same_code(study):
    assert set(open_study(OTHER).sites.all()) == set(study.sites.all())
    assert Site.objects.count() == 2


def test_a_protocol_without_sites_gets_one():
    lines = [line for line in PROTOCOL.splitlines() if "time_zone" not in line and line != "sites:"]
    assert open_study("\n".join(lines)).sites.get().code == "main"


@pytest.mark.parametrize(
    ("protocol", "message"),
    [
        (PROTOCOL, "a study called oral already"),
        (OTHER.replace("Europe/Lisbon", "Asia/Tokyo"), "is in Europe/Lisbon"),
        (OTHER.replace("[mouth]}", "[mouth, grixx]}"), "did you mean grix"),
        (OTHER.replace("[mouth]}", "[mouth, grix]}").replace("[dry]", "[wet]"), "wet"),
    ],
    ids=["code", "time zone", "instrument", "required item"],
)
def test_a_refused_protocol_leaves_nothing_behind(study, protocol, message):
    with pytest.raises(Refusal, match=message):
        open_study(protocol)
    assert Study.objects.count() == InstrumentVersion.objects.count() == 1
