"""A simulated study's past, as the rows that enrolling and answering would have left."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from numpy.random import Generator

from candor.demo import answering, people
from candor.demo.journeys import Journey, PlannedVisit
from candor.demo.latent import Latent
from candor.demo.scenario import Scenario, measures
from patients import responses, scheduling, scores
from patients.models import Event, Identity, Patient, Response, Visit
from patients.scheduling import set_waiting
from questionnaires.definition import Answers
from studies.models import Study
from studies.windows import Status

CLINIC_OPENS = time(8, 30)
CLINIC_HOURS = 7
EXPLAINED_AFTER = timedelta(days=10)
"""A visit missed more recently than this has no reason yet, and is on the coordinator's list."""
MISSING = {
    Visit.Missed.TOO_ILL: 0.35,
    Visit.Missed.ABSENT: 0.3,
    Visit.Missed.REFUSED: 0.12,
    Visit.Missed.STAFF_ERROR: 0.13,
    Visit.Missed.UNREACHABLE: 0.1,
}
LEAVING = {Patient.Leaving.WITHDREW: 0.7, Patient.Leaving.DIED: 0.3}


@dataclass
class Record:
    journey: Journey
    patient: Patient
    identity: Identity
    # The patient's first row of the simulated answers.
    row: int
    visits: list[Visit] = field(default_factory=list)
    responses: list[Response] = field(default_factory=list)


class History:
    def __init__(
        self, study: Study, scenario: Scenario, journeys: list[Journey], rng: Generator
    ) -> None:
        self.study, self.scenario, self.rng = study, scenario, rng
        self.sites = {site.code: site for site in study.sites.all()}
        days = [(journey, _days(journey)) for journey in journeys]
        latent = Latent(scenario, days, rng)
        self.columns = {
            code: answering.answers(version.instrument, measures()[code], latent, rng)
            for code, version in study.version_of.items()
        }
        (self.reasons,) = rng.spawn(1)
        self.records: list[Record] = []
        row = 0
        for number, (journey, own) in enumerate(days, 1):
            self.records.append(self._record(journey, number, row))
            row += len(own)

    def save(self) -> None:
        records = self.records
        given = [response for record in records for response in record.responses]
        scores.set_scores(given)
        Patient.objects.bulk_create(record.patient for record in records)
        Identity.objects.bulk_create(record.identity for record in records)
        Event.objects.bulk_create(
            Event(patient=record.patient, name=name, day=day, confirmed=day <= record.journey.today)
            for record in records
            for name, day in record.journey.events.items()
        )
        Visit.objects.bulk_create((visit for record in records for visit in record.visits), 1000)
        Response.objects.bulk_create(given, 1000)

    def answers_today(self, record: Record, instrument: str) -> Answers:
        """Return the answers that a patient who is due today would give."""
        return self._answers(instrument, record.row + len(_days(record.journey)) - 1)

    def _record(self, journey: Journey, number: int, row: int) -> Record:
        person = journey.person
        patient = Patient(
            study=self.study,
            site=self.sites[person.site],
            code=people.study_id(number),
            arm=person.pathway.arm,
            cohorts=person.cohorts,
            characteristics=dict(person.characteristics),
            language=person.language,
            consent_on=journey.enrolled,
            consent_version=people.CONSENT_VERSION,
            left_on=journey.left_on,
            left_because=self._draw(LEAVING) if journey.left_on else "",
        )
        name, born = people.name(number, person.language), person.born(journey.enrolled)
        record = Record(journey, patient, Identity(patient=patient, name=name, born=born), row)
        if journey.is_due() and number % 2:
            record.identity.email = f"{patient.code.lower()}@patients.example"
        for call in journey.calls:
            visit = self._visit(patient, call)
            record.visits.append(visit)
            if call.day:
                given = list(self._responses(visit, call.day, row, finished=call.finished))
                scheduling.set_completion(visit, given)
                record.responses += given
                row += 1
            if visit.closes and visit.closes < journey.today - EXPLAINED_AFTER:
                is_missed = visit.status(journey.today) == Status.MISSED
                visit.missed_because = self._draw(MISSING) if is_missed else ""
            set_waiting(visit, {v.timepoint: v for v in record.visits}, call.occasion.timepoint)
        patient.characteristics |= self._noted(record)
        return record

    def _draw(self, shares: Mapping[Any, float]) -> str:
        return str(list(shares)[self.reasons.choice(len(shares), p=list(shares.values()))])

    def _visit(self, patient: Patient, call: PlannedVisit) -> Visit:
        instruments = list(call.occasion.timepoint.instruments)
        if call.occasion.timepoint.random_order:
            self.rng.shuffle(instruments)
        visit = Visit(patient=patient, timepoint=call.occasion.code, instruments=instruments)
        visit.window = call.window
        return visit

    def _responses(
        self, visit: Visit, day: date, row: int, *, finished: bool
    ) -> Iterator[Response]:
        """Make a visit's responses. If it is not `finished`, the patient's last form is partial."""
        moment = datetime.combine(day, CLINIC_OPENS, ZoneInfo(visit.patient.site.time_zone))
        moment += timedelta(hours=self.rng.uniform(0, CLINIC_HOURS))
        pace = self.scenario.seconds_an_item * self.rng.lognormal(0, 0.4)
        forms = {code: self.study.version_of[code] for code in visit.instruments}
        own = [code for code, form in forms.items() if form.instrument.filled_by == "patient"]
        for code, version in forms.items():
            response = Response(
                visit=visit,
                version=version,
                instrument_code=code,
                status=Response.Status.SUBMITTED,
                mode=self.scenario.mode if code in own else Response.Mode.PAPER,
                wording=version.instrument.wording,
                language=visit.patient.language if code in own else "",
            )
            answers = self._answers(code, row)
            if code in own:
                self._skip_some(answers)
            response.answers = responses.as_submitted(response, answers)
            if not finished and code == own[-1]:
                self._cut_short(response, moment, pace)
            if code in own:
                response.seconds = round(len(response.answers) * pace, 1)
                moment += timedelta(seconds=response.seconds)
            response.answered_at = response.received_at = moment
            yield response

    def _answers(self, instrument: str, row: int) -> Answers:
        return {item: column[row] for item, column in self.columns[instrument].items()}

    def _skip_some(self, answers: Answers) -> None:
        """Skip some items. Most forms have no gaps, and a few have several."""
        chance = min(self.rng.gamma(0.3, self.scenario.gaps.item / 0.3), 0.5)
        if skipped := self.rng.binomial(len(answers), chance):
            answers |= dict.fromkeys(self.rng.choice(list(answers), skipped, False).tolist())

    def _cut_short(self, response: Response, began: datetime, pace: float) -> None:
        reached = list(response.answers)[: 1 + int(len(response.answers) * self.rng.random() * 0.8)]
        response.status = Response.Status.PARTIAL
        response.answers = {item: response.answers[item] for item in reached}
        response.given_at = {
            item: [began.timestamp() + turn * pace, None] for turn, item in enumerate(reached, 1)
        }

    def _noted(self, record: Record) -> dict[str, str]:
        choices = {each.code: each.choices for each in self.study.protocol.characteristics}
        found = {}
        for code, noted in self.scenario.noted.items():
            kind = self.study.version_of[noted.instrument].instrument.kind(noted.item)
            values = [option.value for option in kind.options]
            places = [
                values.index(answer)
                for response in record.responses
                if response.instrument_code == noted.instrument
                and (answer := response.answers.get(noted.item)) is not None
            ]
            if places:
                found[code] = choices[code][places[0] if noted.take == "first" else max(places)]
        return found


def _days(journey: Journey) -> list[date]:
    """List the days on which a patient answered, and today if they are due."""
    past = [call.day for call in journey.calls if call.day]
    return [*past, journey.today] if journey.is_due() else past
