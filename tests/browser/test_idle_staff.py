import pytest
from playwright.sync_api import expect

from tests.servers import Server


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("home"), CANDOR_STAFF_IDLE_AFTER="15") as server:
        yield server


def test_a_page_that_is_left_alone_gives_way_to_the_sign_in_page(clinic):
    clinic.desk.goto("/staff/")
    expect(clinic.desk.get_by_role("heading", name="Sign in")).to_be_visible(timeout=120_000)
    assert clinic.desk.url.endswith(("next=%2Fstaff%2F", "next=/staff/"))
