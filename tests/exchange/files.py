import io

from exchange import tasks
from exchange.imports import uploads
from exchange.imports.choices import Choices
from exchange.imports.matching import Matching
from exchange.imports.rows import Rows
from exchange.imports.storing import import_answers
from tests.cast import BY

HEADER = "patient,timepoint,arm,date,dry,sore,night,pain,weight,note\n"
ROWS = """\
001017,Baseline,photon,2027-01-04,1,2,3,0,70.5,007
1017,baseline,Proton,2027-01-05,3,0,,,,
1017,end,,,,,,,,
"""


def read(study, data, instrument=None, **choices):
    version = study.version_of[instrument or next(iter(study.version_of))]
    data = data.encode() if isinstance(data, str) else data
    return Rows(Matching(study, version, data, "old.csv", Choices(**choices)))


def import_file(study, data, instrument=None, **choices):
    rows = read(study, data, instrument, **choices)
    return import_answers(rows=rows, sites=list(study.sites.all()), by=BY)


def bring_in(study, rows, site="lisbon", wording="published"):
    choices = {"columns": {"date": "date"}, "site": site or "", "stand_in": wording == "stand-in"}
    return import_file(study, HEADER + rows, "mouth", **choices)


def checked_upload(study, user, text=HEADER + ROWS):
    stream = io.BytesIO(text.encode())
    job = uploads.upload(study=study, instrument="mouth", name="old.csv", stream=stream, by=user)
    tasks.run_job(job.pk)
    job.refresh_from_db()
    return job
