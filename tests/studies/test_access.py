"""Every route, as everyone."""

import pytest
from django.urls import URLResolver, get_resolver, reverse

from tests.cast import BORN, NAME, browser_of
from tests.routes import AUTHORS, PUBLIC_ROUTES, SEES_NAMES, STAFF_ROUTES, try_out


def routes(patterns):
    for each in patterns:
        if not isinstance(each, URLResolver):
            yield each
        elif str(each.pattern) not in ("demo/", "api/v1/"):  # tests/exchange/api has the latter
            yield from routes(each.url_patterns)


def test_every_route_is_listed_here_as_staff_or_public():
    found = list(routes(get_resolver().url_patterns))
    public = {each.name for each in found if not getattr(each.callback, "login_required", True)}
    assert public == PUBLIC_ROUTES
    assert {each.name for each in found} - public == STAFF_ROUTES.keys()


@pytest.mark.slow
def test_each_route_opens_to_its_roles_alone_and_names_reach_only_site_staff(
    addresses, staff, neighbour, outsiders
):
    saw_name = set()
    browsers = {who: browser_of(user) for who, user in (staff | {"neighbour": neighbour}).items()}
    for route, address in addresses.items():
        needs, allowed = STAFF_ROUTES[route]
        for who, browser in browsers.items():
            for reply in try_out(browser, address):
                is_unseen = who in ("outsider", "neighbour") and needs not in ("", "user")
                # That an instrument or a draft exists is no secret.
                refused = (404,) if is_unseen and allowed is not AUTHORS else (403, 404)
                assert reply.status_code in ((200, 204, 302) if who in allowed else refused), (
                    route,
                    who,
                )
                assert "sign-in" not in reply.get("Location", ""), (route, who)
                if any(word in reply.shown for word in (*NAME.split(), f"Jul {BORN.year}")):
                    saw_name.add(who)
        for browser in outsiders:
            for reply in try_out(browser, address):
                assert reply.url.startswith(reverse("sign-in")), route
    assert saw_name == SEES_NAMES
