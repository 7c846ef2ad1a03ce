"""A file goes in and an SPSS file comes out, through the real worker."""

import pyreadstat
from playwright.sync_api import expect

from tests.browser.clinic import assert_accessible, press

FILE = "Subject,Visit,Date,How often\n007,Start,03/02/2024,3\n008,Start,04/02/2024,99\n"


def test_a_spreadsheet_is_matched_imported_and_exported_for_spss(clinic):
    desk = clinic.desk
    clinic.open_study("dry.yaml")
    desk.goto("/studies/dry/data/")
    file = {"name": "old.csv", "mimeType": "text/csv", "buffer": FILE.encode()}
    desk.locator("#import_instrument").select_option("dry-mouth")
    desk.get_by_label("File of answers").set_input_files(file)
    press(desk, "Upload and check")
    expect(desk.get_by_role("row", name="3 February 2024 or 2 March 2024")).to_be_visible()
    assert_accessible(desk, for_patients=False)

    desk.get_by_label("Participant ID").select_option("Subject")
    desk.get_by_label("frequency.").select_option("How often")
    desk.get_by_label("Start", exact=True).select_option("baseline")
    desk.get_by_label("Order of dates").select_option("dmy")
    desk.get_by_label("Codes for no answer").fill("99")
    press(desk, "Check again")
    expect(desk.get_by_role("row", name="007 baseline 3 Feb 2024 3")).to_be_visible()
    assert_accessible(desk, for_patients=False)
    assert clinic.stored("007") == {}
    press(desk, "Import")
    expect(desk.get_by_text("The import is stored")).to_be_visible()
    assert_accessible(desk, for_patients=False)

    desk.goto("/studies/dry/data/")
    desk.get_by_role("link", name="Allow it on the Members page").click()
    press(desk, "Allow exports by Ada Administrator")
    assert_accessible(desk, for_patients=False)
    desk.get_by_role("link", name="Data", exact=True).click()
    desk.locator("#id_instrument").select_option("dry-mouth")
    desk.get_by_label("Format").select_option(label="SPSS")
    press(desk, "Export")
    with desk.expect_download() as started:
        desk.get_by_role("link", name="Download").click()
    assert_accessible(desk, for_patients=False)
    values, _ = pyreadstat.read_sav(started.value.path(), output_format="dict")
    assert (values["patient"], values["frequency"]) == (["007", "008"], [3, None])
    assert values["status"] == ["submitted", "missed"]
