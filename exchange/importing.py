"""Storing answers that were collected elsewhere. An import is all or nothing."""

from collections import Counter, defaultdict
from datetime import datetime, time
from zoneinfo import ZoneInfo

from django.db import transaction
from django.utils import timezone

from accounts import audit
from analytics.dataset import Dataset
from exchange.rows import Row, misfits, rows_of
from patients import responses, scores
from patients.models import Patient, Response, Visit
from patients.scheduling import reschedule
from questionnaires.definition import Answers
from questionnaires.models import InstrumentVersion
from spreadsheets.faults import Fault, Refusal
from studies.models import Site, Study


@transaction.atomic
def import_answers(
    *,
    study: Study,
    version: InstrumentVersion,
    dataset: Dataset,
    source: str,
    site: Site | None,
    wording: str,
    by: audit.Actor,
) -> Counter[str]:
    """New patients are enrolled at `site`, or the only one. Counts what became of the rows."""
    rows = rows_of(dataset, study.protocol)
    known = {p.code: p for p in study.patients.select_for_update(no_key=True).order_by("pk")}
    _refuse(source, list(misfits(rows, study, known)))
    new_rows = [row for row in rows if row.patient not in known]
    newcomers = _enrol(study, site or _only_site(study), new_rows) if new_rows else {}
    visits = _visits(known | newcomers, study)
    standing = Response.objects.standing().filter(instrument_code=version.code)
    stored = {r.visit_id: r for r in standing.filter(visit__patient__study=study)}

    tally, made, faults = Counter({"patients enrolled": len(newcomers)}), [], []
    for row in rows:
        visit = visits[row.patient].get(row.timepoint)
        if visit is None or version.code not in visit.instruments:
            message = f"the protocol does not ask {row.patient} {version.code} at {row.timepoint}"
            faults.append(row.fault(message))
            continue
        response = _response(row, visit, version, wording)
        earlier = stored.get(visit.pk)
        if earlier and earlier.status == Response.Status.DRAFT and not _given(earlier.answers):
            # Handed out and never answered. Any taps that a tablet still holds go to review.
            responses.void(response=earlier, reason="Replaced by an import", by=by)
            earlier = None
        if earlier is None:
            made.append(response)
            tally["responses" if response.is_counted else "missed forms"] += 1
        elif _given(earlier.answers) == _given(response.answers):
            tally["rows stored already"] += 1
        else:
            message = f"differs from the response stored for {row.patient} at {row.timepoint}"
            faults.append(row.fault(message))
    _refuse(source, faults)
    if made:
        _store(made)
        audit.record(by, "answers imported", study, instrument=version.code, counts=tally)
        study.mark_changed()
    return tally


def _refuse(source: str, faults: list[Fault]) -> None:
    if faults:
        raise Refusal(f"Nothing was imported from {source}:", faults)


def _only_site(study: Study) -> Site:
    first, *others = sites = list(study.sites.all())
    if others:
        codes = ", ".join(site.code for site in sites)
        raise Refusal(f"The file has new patients. Say where they are with --site: one of {codes}.")
    return first


def _enrol(study: Study, site: Site, rows: list[Row]) -> dict[str, Patient]:
    """A newcomer is in the cohorts that their rows show them to be in. None is drawn by lot."""
    protocol = study.protocol
    everyone = [cohort.code for cohort in protocol.cohorts if cohort.who == "everyone"]
    patients: dict[str, Patient] = {}
    for row in rows:
        fresh = Patient(study=study, site=site, code=row.patient, arm=row.arm, cohorts=[*everyone])
        patient = patients.setdefault(row.patient, fresh)
        patient.language = protocol.languages[0]
        timepoint = protocol.occasions[row.timepoint].timepoint
        if len(timepoint.cohorts) == 1 and timepoint.cohorts[0] not in patient.cohorts:
            patient.cohorts.append(timepoint.cohorts[0])
    for patient in Patient.objects.bulk_create(patients.values()):
        reschedule(patient)
    return patients


def _visits(patients: dict[str, Patient], study: Study) -> dict[str, dict[str, Visit]]:
    by_id = {patient.pk: patient for patient in patients.values()}
    visits: dict[str, dict[str, Visit]] = defaultdict(dict)
    for visit in Visit.objects.filter(patient__study=study):
        visit.patient = by_id[visit.patient_id]
        visits[visit.patient.code][visit.timepoint] = visit
    return visits


def _response(row: Row, visit: Visit, version: InstrumentVersion, wording: str) -> Response:
    response = Response(
        visit=visit,
        version=version,
        instrument_code=version.code,
        status=Response.Status.MISSED,
        mode=Response.Mode.IMPORT,
        wording=wording,
        received_at=timezone.now(),
    )
    if _given(row.answers):
        response.status = Response.Status.SUBMITTED
        response.answers = responses.as_submitted(response, row.answers) | _given(row.answers)
        if row.day:  # noon, so that the day is the same wherever it is read
            zone = ZoneInfo(visit.patient.site.time_zone)
            response.answered_at = datetime.combine(row.day, time(12), zone)
    return response


def _given(answers: Answers) -> Answers:
    return {code: answer for code, answer in answers.items() if answer is not None}


def _store(made: list[Response]) -> None:
    scores.fill_in([response for response in made if response.is_counted])
    Response.objects.bulk_create(made, batch_size=500)
    study = made[0].visit.patient.study
    by_visit = defaultdict(list)
    standing = Response.objects.standing().filter(visit__patient__study=study)
    for response in standing.defer("answers", "scores"):
        by_visit[response.visit_id].append(response)
    for response in made:
        responses.take_stock(response.visit, by_visit[response.visit.pk])
    visits = [response.visit for response in made]
    Visit.objects.bulk_update(visits, ["done", "answered_on", "missed_because"], batch_size=200)
    if any(point.follows for point in study.protocol.timepoints):
        for patient in {visit.patient for visit in visits}:
            reschedule(patient)
