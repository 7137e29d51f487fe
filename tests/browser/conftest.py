"""A real web server, a real worker and Chromium. docs/development.md describes the fixtures."""

import os
import shutil
import socket
from contextlib import closing
from pathlib import Path

import pytest
from django.core.cache import cache
from django.db import connections
from playwright.sync_api import expect, sync_playwright

from config.paths import data_dir
from config.processes import HOST, Services, is_healthy
from config.settings import files
from tests.browser.faults import logged_faults, watch
from tests.browser.site import Site

# The headless shell comes first: it opens no window of its own for each context, which takes a second.
CHROMIUM_NAMES = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "google-chrome-stable"]
WIDE_SCREEN = {"viewport": {"width": 1280, "height": 900}}
PHONE = {"viewport": {"width": 375, "height": 740}, "is_mobile": True, "has_touch": True}
# The files that `make test` runs: each role's main path.
MAIN_PATHS = {"accounts", "coal_units", "editions", "facilities", "filing", "plant", "review", "verification"}

expect.set_options(timeout=20_000)


def pytest_itemcollected(item):
    if item.path.is_relative_to(Path(__file__).parent):
        item.add_marker("browser")
        if item.path.stem.removeprefix("test_") not in MAIN_PATHS:
            item.add_marker("exhaustive")


@pytest.fixture(scope="session")
def running_site(django_db_setup, database_url):
    """No scheduler runs: a sweep at a moment of its own would race with other tests for their rows."""
    with socket.create_server((HOST, 0)) as listener:
        port = listener.getsockname()[1]
        url = f"http://{HOST}:{port}"
        environment = os.environ | {
            "DJANGO_SETTINGS_MODULE": "tests.browser.server_settings",
            "DATABASE_URL": database_url,
            "QC_SITE_URL": url,
        }
        with closing(Services(environment, data_dir() / "logs")) as services:
            services.start_web(listener)
            services.start_worker("--pool=solo")
            site = Site(url, services)
            site.wait_for(lambda: is_healthy(port), "the web server")
            yield site


@pytest.fixture(scope="package")
def browser():
    names = [os.environ["QC_CHROMIUM"]] if "QC_CHROMIUM" in os.environ else CHROMIUM_NAMES
    chromium = next(filter(None, map(shutil.which, names)), None)
    if chromium is None:
        pytest.fail(f"Found none of {', '.join(names)}. Install Chromium, or give its path in QC_CHROMIUM.")
    # Playwright leaves an event loop running in this thread. Django then takes the tests for async code,
    # and keeps a second set of database connections, so each set is closed before the other takes over.
    connections.close_all()
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        with closing(playwright.chromium.launch(executable_path=chromium)) as launched:
            yield launched
        connections.close_all()


@pytest.fixture
def faults():
    """What went wrong behind the page. A test that provokes a fault checks this list and clears it."""
    found = []
    yield found
    if found:
        pytest.fail("\n".join(found), pytrace=False)


@pytest.fixture
def site(running_site, transactional_db, _isolated, settings, faults):
    """The test process shares the servers' database, files, keys and mail, and its tasks go to their worker."""
    settings.MEDIA_ROOT = files.MEDIA_ROOT
    settings.SITE_URL = running_site.url
    settings.CELERY_TASK_ALWAYS_EAGER = False
    shutil.rmtree(settings.EMAIL_FILE_PATH, ignore_errors=True)
    cache.clear()
    logs = running_site.logs()
    yield running_site
    # The tables are about to be emptied.
    running_site.wait_for_worker()
    faults += logged_faults(logs, running_site.logs())


@pytest.fixture
def open_page(browser, site, faults, settings):
    """Each call is another person's browser, with cookies of its own."""
    contexts = []

    def open_page(*, language="fr", javascript=True, phone=False):
        context = browser.new_context(
            base_url=site.url,
            locale=f"{language}-CA",
            timezone_id=settings.TIME_ZONE,
            java_script_enabled=javascript,
            reduced_motion="reduce",
            **(PHONE if phone else WIDE_SCREEN),
        )
        context.add_cookies([{"name": settings.LANGUAGE_COOKIE_NAME, "value": language, "url": site.url}])
        context.has_javascript = javascript
        contexts.append(context)
        watch(context, faults)
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()


@pytest.fixture
def page(open_page):
    return open_page()
