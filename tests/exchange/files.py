from analytics.answerfile import read_dataset
from analytics.plan import Plan
from exchange.importing import import_answers
from tests.cast import BY

HEADER = "patient,timepoint,arm,date,dry,sore,night,pain,weight,note\n"
ROWS = """\
001017,Baseline,photon,2027-01-04,1,2,3,0,70.5,007
1017,baseline,Proton,2027-01-05,3,0,,,,
1017,end,,,,,,,,
"""


def bring_in(study, rows, site="lisbon", wording="published"):
    version = study.version_of["mouth"]
    data = (HEADER + rows).encode()
    return import_answers(
        study=study,
        version=version,
        dataset=read_dataset(version.instrument, data, name="old.csv", plan=Plan(date="date")),
        source="old.csv",
        site=study.sites.filter(code=site).first(),
        wording=wording,
        by=BY,
    )
