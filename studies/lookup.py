"""Finding a study and its instruments and sites by the names that someone typed."""

from candor_base.refusal import Refusal, suggestion
from questionnaires import library
from questionnaires.models import InstrumentVersion
from studies.models import Site, Study


def study_called(code: str) -> Study:
    if study := Study.objects.filter(code__iexact=code).first():
        return study
    known = Study.objects.values_list("code", flat=True)
    raise Refusal(
        f"There is no study called {code}{suggestion(code, known)}. "
        "`candor study create PROTOCOL` creates one."
    )


def version_called(study: Study, name: str) -> InstrumentVersion:
    """Return the study's version of an instrument, given its code or its definition's path."""
    code = name if name in study.version_of else library.find(name).code
    if code not in study.version_of:
        used = ", ".join(study.version_of)
        raise Refusal(
            f"The study {study.code} does not use the questionnaire {code}. It uses {used}."
        )
    return study.version_of[code]


def site_called(study: Study, code: str) -> Site:
    if site := study.sites.filter(code__iexact=code).first():
        return site
    known = ", ".join(site.code for site in study.sites.all())
    raise Refusal(f"The study {study.code} has no site called {code}. It has {known}.")
