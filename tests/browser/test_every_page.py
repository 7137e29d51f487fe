"""Every page is accessible and fits a phone. The routes come from tests/access, so a new one is covered by itself."""

from itertools import cycle

from django.db import connection, transaction
from django.urls import reverse

from apps.facilities.models import Establishment
from apps.support.accounts.models import User
from tests.access.routes import PUBLIC, SIGNED_IN, all_routes, audience_of
from tests.access.test_every_route import EMPTY, INSIDERS, Visitor
from tests.access.world import World
from tests.browser.conftest import PHONE, WIDE_SCREEN
from tests.browser.helpers import assert_accessible, screenshot, sideways_scroll

# These need a mailed link, or an identity provider.
NOT_SET_UP = {"accounts:invitation", "openid_connect_login", "openid_connect_callback"}


def make_world():
    with transaction.atomic():
        world = World()
        # The worker would spend minutes sealing the demo's files.
        connection.run_on_commit.clear()
    return world


def path_of(world, route, parameters):
    arguments = world.arguments(route, parameters)
    if route.startswith("review:register") and "establishment_id" in arguments:
        arguments["establishment_id"] = Establishment.objects.get(name="Aluminerie fictive").pk
    return reverse(route, kwargs=arguments)


def pages_of(world, visitors):
    """Each route that answers a GET with a page, with its path and the first visitor who gets it."""
    for route, parameters in dict(all_routes()).items():
        if route.startswith("api:v1:") or route in EMPTY | NOT_SET_UP:
            continue
        path, audience = path_of(world, route, parameters), audience_of(route)
        statuses = set()
        for name in ["anonymous", *sorted(INSIDERS)] if audience in (PUBLIC, SIGNED_IN) else sorted(audience):
            response = visitors[name].ask("GET", path)
            if response.status_code == 200:
                if response.words.lstrip().lower().startswith("<!doctype html"):
                    yield route, path, name
                break
            statuses.add(response.status_code)
        else:
            assert statuses != {404}, f"{route} names nothing, so its page would go unchecked"


def faults_of(page, path, screen):
    page.set_viewport_size(screen["viewport"])
    response = page.goto(path)
    if response.status != 200 or response.request.redirected_from:
        yield f"{path} answered {response.status} from {page.url}"
    try:
        assert_accessible(page)
    except AssertionError as violations:
        yield str(violations)
    page.set_viewport_size(PHONE["viewport"])
    if pixels := sideways_scroll(page):
        yield f"{path} scrolls sideways by {pixels} pixels on a phone"


def test_every_page_is_accessible_and_fits_a_phone(site, open_page, settings):
    settings.DEMO = True
    world = make_world()
    visitors = {name: Visitor(world, name) for name in world.people}
    pages = list(pages_of(world, visitors))
    assert len(pages) > 120

    page, faults = open_page(), []
    settings_in_turn = cycle([("fr", PHONE), ("en", WIDE_SCREEN), ("fr", WIDE_SCREEN), ("en", PHONE)])
    for (route, path, name), (language, screen) in zip(pages, settings_in_turn, strict=False):
        cookies = {key: morsel.value for key, morsel in visitors[name].browser.cookies.items()}
        cookies[settings.LANGUAGE_COOKIE_NAME] = language
        User.objects.update(language=language)
        page.context.clear_cookies()
        page.context.add_cookies([{"name": key, "value": value, "url": site.url} for key, value in cookies.items()])
        faults += (f"{route} ({language}): {fault}" for fault in faults_of(page, path, screen))
        if not page.locator("html").get_attribute("lang").startswith(language):
            faults.append(f"{route} is not in {language}")
        screenshot(page, f"every-{route.replace(':', '-')}")
    assert not faults, "\n".join(faults)
