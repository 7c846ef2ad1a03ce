"""A small file with days and deaths, and importing it."""

from tests.exchange.files import import_file

HEADER = "patient,timepoint,arm,days,death,dry,sore\n"
ROWS = """\
A,baseline,Photon,0,,1,0
A,retest,Photon,8,,2,0
A,end,Photon,41.5,,2,0
B,baseline,Proton,0,,1,0
B,retest,Proton,,20,,
C,baseline,Proton,-2,300,3,0
"""
IN_DAYS = {"day": "days", "death_day": "death"}
IN_DATES = {"date": "days", "death_date": "death"}


def widened(text):
    """Add an empty column for the one item that a scale needs and these rows lack."""
    header, *lines = text.splitlines()
    return "\n".join([f"{header},night", *(f"{line}," for line in lines)])


def bring(study, rows=ROWS, columns=IN_DAYS, **choices):
    text = widened(HEADER + rows)
    return import_file(study, text, "mouth", columns=columns, site="lisbon", **choices)
