import csv
import io

from exchange.convert import files
from exchange.convert.redcap.dictionary import COLUMNS
from questionnaires.definition import Instrument

OFTEN = "0, Never | 1, Sometimes | 2, Often"


def field(name, type="radio", choices=None, **more):
    choices = OFTEN if choices is None and type == "radio" else choices
    return {"name": name, "form": "mouth", "type": type, "label": name, "choices": choices, **more}


def dictionary(*fields, from_api=False):
    """With the record ID in row 2, so that the first of `fields` is in row 3."""
    stream = io.StringIO()
    rows = csv.DictWriter(stream, COLUMNS)
    rows.writerow({key: headings[from_api] for key, headings in COLUMNS.items()})
    rows.writerows([field("record_id", "text"), *fields])
    return stream.getvalue().encode()


def convert(data, form=None):
    """The instrument, and the notes as one text."""
    converted = files.choose(files.forms_in(data, name="file"), form, name="file").convert()
    return Instrument.from_data(converted.data, name="file"), "\n".join(converted.notes)
