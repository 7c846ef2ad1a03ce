"""Amendments to the cast's protocol, and short ways to apply them."""

from django.core.files.uploadedfile import SimpleUploadedFile

from patients.amendment.applying import amend
from studies.models import Study
from studies.protocol import Protocol
from tests.cast import BY, PROTOCOL
from tests.studies.editing import Editor

LATE = """  - {code: late, phase: follow-up, anchor: enrolled, at: 1 year, window: [0, 9],
     instruments: [mouth]}
"""
BASELINE = "at: 0 days, window: [0, 2],\n     instruments: [mouth]"
WITHOUT_END = PROTOCOL[: PROTOCOL.index("  - {code: end")]
WITH_GRIX = PROTOCOL.replace(BASELINE, BASELINE.replace("[mouth]", "[mouth, grix]"))


def read(source):
    return Protocol.from_yaml(source, name="oral.yaml")


def amended(source, by=BY):
    study = Study.objects.get(code="oral")
    given = {"reason": "Why", "acknowledged": True, "by": by}
    return amend(study=study, protocol=read(source), edition=study.edition(), **given)


def reviewing(browser, study):
    file = SimpleUploadedFile("oral.yaml", (PROTOCOL + LATE).encode())
    editor = Editor.amending(browser, study).press("tab:file")
    return editor.press("upload", protocol=file).press("finish")
