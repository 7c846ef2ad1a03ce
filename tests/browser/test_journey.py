"""The main job, end to end: real server, real workers, real browser."""

from datetime import UTC, datetime, timedelta

from playwright.sync_api import expect

from tests.browser.clinic import (
    DESK,
    assert_accessible,
    choose,
    download,
    expect_question,
    press,
    report_mean,
    unsent,
)
from tests.servers import eventually


def test_an_answer_travels_from_the_tablet_to_the_report(clinic, device):
    desk, tablet, laptop = clinic.desk, device(), device(**DESK)
    clinic.open_study("dry.yaml")
    clinic.invite(laptop, "dry", "investigator")
    name = clinic.pair(tablet)
    assert tablet.evaluate("isSecureContext") is False
    assert_accessible(tablet)

    start = datetime.now(UTC).date() + timedelta(days=5)
    patient = clinic.enrol("dry", "Maria Exemplo", "pt", treatment_start=start)
    for phase in ("Baseline", "Treatment", "Follow-up"):
        expect(desk.get_by_role("cell", name=phase, exact=True).first).to_be_visible()
    clinic.send(name)

    expect(tablet.get_by_text("Maria Exemplo")).to_be_visible()
    assert_accessible(tablet)
    press(tablet, "Sim, sou eu")
    expect_question(tablet, "Pergunta 1 de 14")
    expect(tablet.locator("input:checked")).to_have_count(0)
    assert_accessible(tablet)

    given = [2, 3, 1, 4, 2, 2, 3, 1, 1, 4, 3, 2, 2]
    for answer in given[:7]:
        choose(tablet, answer - 1)
    eventually(lambda: len(clinic.stored(patient)["grix"]["answers"]) == 7)

    tablet.context.set_offline(True)
    for answer in given[7:]:
        choose(tablet, answer - 1)
    press(tablet, "Seguinte")
    assert_accessible(tablet)
    press(tablet, "Saltar esta pergunta")
    expect(tablet.get_by_text("Perguntas sem resposta: 1")).to_be_visible()
    assert_accessible(tablet)
    press(tablet, "Enviar e continuar")
    choose(tablet, 2)
    press(tablet, "Enviar as minhas respostas")
    expect(tablet.get_by_text("devolva o tablet")).to_be_visible()
    expect(tablet.get_by_text("ainda guarda respostas")).to_be_visible()
    assert_accessible(tablet)
    assert "Maria" not in str(unsent(tablet))
    assert len(clinic.stored(patient)["grix"]["answers"]) == 7

    tablet.context.set_offline(False)
    expect(tablet.get_by_text("ainda guarda respostas")).to_be_hidden()
    assert unsent(tablet) == []
    stored = clinic.stored(patient)
    grix = stored["grix"]
    assert list(grix["answers"].values()) == [*given, None]
    assert (grix["status"], grix["language"], grix["mode"]) == ("submitted", "pt", "tablet")
    assert grix["seconds"] > 0
    assert stored["dry-mouth"]["answers"] == {"frequency": 3}

    assert report_mean(laptop, "total") == sum(given) * 14 / 13
    assert_accessible(laptop, for_patients=False)
    laptop.get_by_role("link", name="Validation report").first.click()
    expect(laptop.locator(".report")).to_contain_text("32.3")
    assert download(laptop, "PDF").startswith(b"%PDF")

    desk.goto(f"/responses/{grix['id']}/")
    expect(desk.get_by_role("row", name="Total")).to_contain_text("13 of 14 answered Prorated")
    desk.get_by_role("link", name="Edit answers").click()
    desk.get_by_label("14. ").select_option("4")
    desk.get_by_label("Reason").fill("The patient answered it aloud")
    press(desk, "Save the changes")
    expect(desk.get_by_role("row", name="Total")).to_contain_text("34.0")
    assert report_mean(laptop, "total") == sum(given) + 4
