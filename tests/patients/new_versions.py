"""New versions of the cast's instrument, and moving its study to one."""

from patients import tasks
from patients.version_change.applying import move
from questionnaires import versions
from studies.models import Study
from tests import cast
from tests.cast import BY, INSTRUMENT

SUMMED = INSTRUMENT.replace("[dry, sore], score: mean", "[dry, sore], score: sum")


def version(source, number=2):
    numbered = source.replace("version: 1", f"version: {number}")
    return versions.publish(instrument=cast.instrument(numbered), by=BY)


def move_to(new, **more):
    study = Study.objects.get(code="oral")
    seen = study.version_of["mouth"].number
    move(study=study, version=new, **{"seen": seen, "reason": "Erratum", "by": BY} | more)
    tasks.rescore_stale()


def answering(tablet, code):
    return tablet.open_for(cast.enrol(Study.objects.get(code="oral"), code))


def total(response):
    response.refresh_from_db()
    return (
        response.version.number,
        response.scoring_version.number,
        response.scores["total"]["value"],
    )
