from patients.models import Patient
from tests.exchange.api.program import ENROLMENT


def test_a_program_enrols_ids_that_look_alike_as_it_gives_them(hospital):
    for code in ("NY-003", "ny-003"):
        reply = hospital.ask("POST", "studies/oral/patients/", ENROLMENT | {"code": code})
        assert reply.status_code == 201
    assert Patient.objects.filter(code__iexact="ny-003").count() == 2
