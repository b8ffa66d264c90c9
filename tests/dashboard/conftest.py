import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from shiftwright.api.app import create_app
from shiftwright.settings import Settings
from tests.dashboard.front import Front

PATIENCE_MS = 90_000


@pytest.fixture(scope="module")
def browser():
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    if not (path := next(filter(None, map(shutil.which, names)), None)):
        pytest.skip("the dashboard's browser tests need Chromium: install it, or set CHROMIUM to its path")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])


@pytest.fixture
def page(browser):
    """Fails the test on any console error, which is also where the security policy complains."""
    errors = []
    with browser.new_context() as context:
        context.set_default_timeout(PATIENCE_MS)
        opened = context.new_page()
        opened.on("console", lambda message: message.type == "error" and errors.append(message.text))
        opened.on("pageerror", lambda error: errors.append(str(error)))
        opened.on(
            "dialog", lambda dialog: dialog.accept() if dialog.type == "confirm" else errors.append("alert")
        )
        yield opened
    assert errors == []


@pytest.fixture
def front(database, database_url, tmp_path):
    app = create_app(Settings(tmp_path, database_url, f"redis+socket://{tmp_path}/none.sock"))
    yield Front(app.test_client(), database)
    app.extensions["shiftwright"].database.close()
