"""A panel rates a draft, and a pilot study of it leads to a short form."""

from playwright.sync_api import expect

from tests.browser.clinic import DESK, assert_accessible, press

PHONE = {"viewport": {"width": 360, "height": 740}}


def check(page):
    assert_accessible(page, for_patients=False)


def invite(desk, kind, language):
    desk.get_by_label("Who").select_option(kind)
    desk.get_by_label("Language of the items").select_option(language)
    press(desk, "Create their link")
    expect(desk.get_by_text(f"Give this link to {kind.capitalize()} 1")).to_be_visible()
    return desk.locator(".notice code").inner_text()


def test_a_panel_rates_a_draft_and_loses_nothing(clinic, device):
    desk, expert, patient = clinic.desk, device(**DESK), device(**PHONE)
    desk.goto("/instruments/grix/")
    press(desk, "Copy as another questionnaire")
    press(desk, "Panel")
    expert.goto(invite(desk, "expert", "en"))
    patient.goto(invite(desk, "patient", "pt"))

    check(expert)
    expert.get_by_role("link", name="Start").click()
    with expert.expect_response(lambda reply: "Too+vague" in (reply.request.post_data or "")):
        expert.get_by_role("radiogroup").first.get_by_label("Mostly").check()
        expert.get_by_label("Comment").fill("Too vague")
    expert.reload()
    expect(expert.get_by_label("Comment")).to_have_value("Too vague")
    check(expert)

    assert_accessible(patient)
    patient.locator("#text-size").click()
    patient.get_by_role("link").click()
    expect(patient.locator("html")).to_have_attribute("data-size", "1")
    patient.context.set_offline(True)
    patient.get_by_label("Muito clara").check()
    patient.locator(".next").click()
    expect(patient.get_by_text("Isto ainda não está guardado")).to_be_visible()
    assert_accessible(patient)
    patient.context.set_offline(False)
    patient.locator(".next").click()
    expect(patient.get_by_text("Pergunta 2 de 14")).to_be_visible()

    desk.goto(desk.url)
    desk.get_by_label("Reword q1", exact=True).check()
    press(desk, "Record the decision on q1")
    expect(desk.get_by_text("Reword: not reworded since")).to_be_visible()
    expect(desk.get_by_text("Too vague")).to_be_visible()
    expect(desk.locator(".indices tbody tr").first.get_by_text("1 of 1")).to_have_count(2)
    check(desk)


def test_the_figures_of_a_short_form_follow_the_ticks(clinic):
    desk = clinic.desk
    clinic.open_study("dry.yaml")
    header = ",".join(["patient", *(f"q{n}" for n in range(1, 15))])
    rows = [
        ",".join(map(str, [p, *(1 + (p // 3 + p * n % 5) // 3 % 4 for n in range(14))]))
        for p in range(20)
    ]
    file = clinic.server.home / "pilot.csv"
    file.write_text("\n".join([header, *rows]))
    clinic.server.run("import", "dry", "grix", file)
    desk.goto("/studies/dry/reports/")
    desk.get_by_role("region", name="GRIX").get_by_role("link", name="Short form").click()
    expect(desk.get_by_text("With 14 of 14 items")).to_be_visible(timeout=180_000)
    press(desk, "Floor, %")
    desk.get_by_role("checkbox", name="q2 ").uncheck()
    desk.get_by_role("checkbox", name="q14 ").uncheck()
    expect(desk.get_by_text("With 12 of 14 items")).to_be_visible()
    check(desk)
    press(desk, "Save as a new draft")
    expect(desk.locator(".notes")).to_contain_text("without q2 and q14")
