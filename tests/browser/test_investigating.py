"""An investigator states hypotheses and endpoints, reads a report, and freezes it."""

from playwright.sync_api import expect

from tests.browser.clinic import DESK, assert_accessible, press, wait_for_report

ANSWERS = "patient,timepoint,frequency\n" + "".join(
    f"{n},baseline,{n % 4 + 1}\n" for n in range(40)
)


def test_from_the_plan_to_a_frozen_report(server, clinic, device, tmp_path):
    clinic.open_study("dry.yaml")
    laptop = device(**DESK)
    clinic.invite(laptop, "dry", "investigator")
    (tmp_path / "old.csv").write_text(ANSWERS)
    server.run("import", "dry", "dry-mouth", tmp_path / "old.csv")

    laptop.goto("/studies/dry/plan/")
    press(laptop, "Add a hypothesis")
    row = laptop.locator(".plan-row.hypotheses").last
    row.get_by_label("Scale").select_option("dry-mouth.dryness")
    row.get_by_label("Expectation").select_option("comparator:grix.total:spearman")
    expect(row.get_by_label("From")).to_be_hidden()
    row.get_by_label("At least").fill("0.4")
    press(laptop, "Save the plan")
    expect(laptop.get_by_text("This hypothesis needs a direction")).to_be_visible()
    assert_accessible(laptop, for_patients=False)
    row.get_by_label("Direction").select_option("positive")
    press(laptop, "Save the plan")
    expect(laptop.get_by_text("The plan is saved")).to_be_visible()

    wait_for_report(laptop, report := laptop.locator(".report-row.validation").last)
    assert_accessible(laptop, for_patients=False)
    report.get_by_role("link", name="Validation report").click()
    expect(laptop.get_by_role("heading", name="Hypotheses")).to_be_visible()
    assert_accessible(laptop, for_patients=False)
    laptop.get_by_label("Name for a frozen copy").fill("First submission")
    press(laptop, "Freeze")
    expect(laptop.get_by_role("heading", name="First submission")).to_be_visible()
    with laptop.expect_download() as started:
        laptop.get_by_role("link", name="Word").click()
    assert started.value.suggested_filename.startswith("dry-dry-mouth-validation-")

    laptop.goto("/studies/dry/")
    expect(laptop.locator(".trends")).to_contain_text("40", timeout=120_000)
    assert_accessible(laptop, for_patients=False)
    for page in ("/api/v1/", "/account/tokens/"):
        laptop.goto(page)
        assert_accessible(laptop, for_patients=False)


def test_stating_endpoints_and_putting_them_in_order(server, clinic):
    desk = clinic.desk
    clinic.open_study("trial.yaml")
    desk.goto("/studies/trial/plan/")
    cards = desk.locator(".endpoint")
    expect(cards).to_have_count(0)

    press(desk, "Add an endpoint")
    cards.last.get_by_label("Code").fill("decline")
    cards.last.get_by_label("Scale").select_option("grix.total")
    cards.last.get_by_label("Measure").select_option("deterioration")
    expect(cards.last.get_by_label("Missing scores")).to_be_hidden()
    cards.last.get_by_label("A worse score counts").select_option("confirmed")
    press(desk, "Add an endpoint")
    cards.last.get_by_label("Code").fill("primary")
    cards.last.get_by_label("Scale").select_option("grix.total")
    cards.last.get_by_label("Confirmatory").check()
    cards.last.get_by_role("checkbox", name="Month 3").check()
    cards.last.get_by_role("button", name="Move up").click()
    press(desk, "Add an endpoint")  # and leave it empty
    press(desk, "Save the plan")

    expect(cards.get_by_role("heading")).to_have_text(["primary", "decline"])
    expect(cards.last).to_contain_text("This needs a number of points")
    assert_accessible(desk, for_patients=False)
    cards.last.get_by_label("Meaningful change").fill("10")
    press(desk, "Save the plan")
    expect(desk.get_by_text("The plan is saved")).to_be_visible()
    expect(cards.get_by_role("heading")).to_have_text(["primary", "decline"])
    expect(cards.first).to_contain_text("Before any answer")
    expect(cards.last.get_by_label("A worse score counts")).to_have_value("confirmed")
