from datetime import UTC, datetime, timedelta

from playwright.sync_api import expect

from tests.browser.clinic import assert_accessible, finish_opening, press


def check(page):
    assert_accessible(page, for_patients=False)


def test_a_template_is_edited_previewed_opened_and_amended(clinic):
    desk, errors = clinic.desk, []
    desk.on("pageerror", lambda error: errors.append(error.stack))
    desk.on("console", lambda m: "Content Security" in m.text and errors.append(m.text))
    desk.goto("/new-study/")
    check(desk)
    desk.get_by_role("button", name="Use Oral mucositis").click()
    desk.get_by_label("Title").fill("Mucositis in the north")
    check(desk)

    press(desk, "Schedule")
    press(desk, "Edit Day 7")
    desk.get_by_label("Window closes").fill("two")
    desk.get_by_label("Questionnaire 6").select_option("grix")
    desk.get_by_label("Questionnaire 7").select_option("dry-mouth")
    press(desk, "Done")
    expect(desk.get_by_label("Window closes")).to_be_focused()
    expect(desk.get_by_text("This should be a whole number.")).to_be_visible()
    check(desk)
    desk.get_by_label("Window closes").fill("2")
    desk.keyboard.press("Enter")
    expect(desk.get_by_role("button", name="Edit Day 7", exact=True)).to_be_focused()

    press(desk, "Required items")
    desk.locator("summary", has_text="GRIX").click()
    desk.get_by_role("group", name="GRIX").get_by_label("Every item").check()
    check(desk)
    press(desk, "Alerts")
    press(desk, "Add an alert")
    desk.get_by_label("Score or question").select_option("qlq-c30 item q9")
    desk.get_by_role("group", name="Answers", exact=True).get_by_role("checkbox").last.check()
    check(desk)

    press(desk, "Calendar")
    desk.get_by_label("Arm").select_option("Radiotherapy")
    desk.get_by_label("Treatment start").fill("2030-04-01")
    desk.get_by_label("Retested").check()
    press(desk, "Show the calendar")
    expect(desk.get_by_role("row", name="Day 7 Sun")).to_contain_text("6 Apr to 9 Apr")
    check(desk)
    finish_opening(desk)

    today = datetime.now(UTC).date()
    sheet = "patient,name,arm,language,consent_on,treatment_start\n" + "".join(
        f"N-{n},Ana Lopes,Radiotherapy,en,{today - timedelta(2)},{today + timedelta(9)}\n"
        for n in (1, 2)
    )
    desk.goto("/studies/omqol/patients/")
    desk.get_by_role("link", name="Enrol from a spreadsheet").click()
    file = {"name": "north.csv", "mimeType": "text/csv", "buffer": sheet.encode()}
    desk.get_by_label("Spreadsheet").set_input_files(file)
    press(desk, "Preview")
    expect(desk.get_by_text("Check north.csv")).to_be_visible()
    check(desk)
    press(desk, "Enrol 2 patients")

    desk.get_by_role("link", name="Protocol").click()
    desk.get_by_role("link", name="Amend").click()
    press(desk, "Schedule")
    press(desk, "Remove Day 63")
    press(desk, "Edit Day 70")
    desk.get_by_label("Target day").fill("76")
    press(desk, "Review the amendment")
    expect(desk.get_by_role("row", name="Day 70 Moved")).to_contain_text("N-1, N-2")
    expect(desk.get_by_role("row", name="Day 63 Removed")).to_be_visible()
    check(desk)
    desk.get_by_label("Reason").fill("Fewer late visits")
    press(desk, "Apply the amendment")
    expect(desk.get_by_text("The protocol is amended.")).to_be_visible()
    check(desk)
    moved = clinic.sql("SELECT DISTINCT target FROM patients_visit WHERE timepoint = 'day-70'")
    assert moved == [(str(today + timedelta(9 + 76)),)]
    assert errors == []


def test_a_study_is_started_from_scratch_and_told_what_it_lacks(clinic):
    desk = clinic.desk
    desk.goto("/new-study/")
    press(desk, "Start with an empty protocol")
    desk.get_by_label("Title").fill("Dry mouth at home")
    press(desk, "Create the study")
    expect(desk.get_by_role("button", name="Schedule")).to_contain_text("1 to correct")
    check(desk)
    press(desk, "Add a timepoint")
    desk.get_by_label("Name", exact=True).fill("First visit")
    desk.get_by_label("Questionnaire 1").select_option("grix")
    press(desk, "Done")
    finish_opening(desk)
    desk.get_by_role("link", name="Protocol").click()
    expect(desk.get_by_role("heading", level=1)).to_have_text("Dry mouth at home")
    expect(desk.get_by_role("row", name="First visit")).to_contain_text("GRIX")
