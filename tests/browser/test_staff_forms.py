"""A coordinator clicks twice, reloads, and keys in a form while a colleague moves a date."""

from playwright.sync_api import expect

from tests.browser.clinic import ago, assert_accessible, enter_code, press

UNANSWERED_CLICK = """async (button) => {
  const body = new URLSearchParams(new FormData(button.form, button));
  await fetch(button.form.action, { method: "POST", body });
}"""


def test_clicking_twice_and_reloading_repeat_nothing_and_keyed_answers_are_kept(clinic, device):
    desk, phone = clinic.desk, device()
    clinic.open_study("course.yaml")
    clinic.enrol("course", "Robin Example", consent_given_on=ago(70), treatment_start=ago(28))
    record = desk.url

    # The server carries out the first click, whose reply the browser never gets.
    desk.get_by_role("button", name="Show a code").evaluate(UNANSWERED_CLICK)
    press(desk, "Show a code")
    code = desk.locator(".code").inner_text()
    desk.reload()
    expect(desk.locator(".code")).to_have_text(code)
    assert clinic.sql("SELECT count(*) FROM patients_sitting") == [(1,)]
    enter_code(phone, code)
    expect(phone.get_by_role("button", name="Yes, this is me")).to_be_visible()

    # A colleague moves the start of treatment far from the date on the paper.
    desk.goto(record)
    desk.get_by_role("link", name="Baseline").first.click()
    desk.get_by_role("link", name="Enter a paper form").click()
    desk.get_by_label("Answered on").fill(ago(28).isoformat())
    desk.get_by_label("The patient had help").press("Enter")
    desk.keyboard.type("11111111111112")
    colleague = desk.context.new_page()
    colleague.goto(f"{record}dates/treatment_start/")
    colleague.get_by_label("Date", exact=True).fill(ago(60).isoformat())
    colleague.get_by_label("Reason").fill("From the treatment record")
    press(colleague, "Save the date")
    expect(colleague.get_by_text("The date is saved")).to_be_visible()
    desk.keyboard.press("Enter")
    expect(desk.get_by_role("alert")).to_contain_text("32 days after the window of Baseline")
    expect(desk.get_by_label("I have checked")).to_be_focused()
    assert_accessible(desk, for_patients=False)
    for key in ("Space", "Enter", "Enter"):
        desk.keyboard.press(key)
    expect(desk.get_by_text("is saved, with 14 of 14 answered")).to_be_visible()
