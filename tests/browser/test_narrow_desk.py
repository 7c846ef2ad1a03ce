"""A coordinator's own screen may be a tablet held upright."""

from datetime import UTC, datetime, timedelta

OVERFLOWING = """() => [...document.querySelectorAll("html, .scroll, .worklist td")]
    .filter((each) => each.scrollWidth > each.clientWidth).map((each) => each.innerText)"""


def test_today_and_the_calendar_fit_without_scrolling_sideways(clinic, device):
    today = datetime.now(UTC).date()
    clinic.open_study("dry.yaml")
    clinic.pair(device())
    clinic.enrol("dry", "Ana Lopes", treatment_start=today, treatment_end=today + timedelta(40))
    desk = clinic.desk
    desk.set_viewport_size({"width": 768, "height": 1024})
    for address in ("/today/", "/calendar/"):
        desk.goto(address)
        assert desk.locator("table a[href^='/patients/']").count()
        assert desk.evaluate(OVERFLOWING) == []
        brand, account = (desk.locator(each).bounding_box() for each in (".brand", ".account"))
        assert account["y"] < brand["y"] + brand["height"]
