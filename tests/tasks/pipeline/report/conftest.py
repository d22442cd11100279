import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.support.publishing import publish_site
from tests.tasks.pipeline.report.plant import AS_OF, write_plant


@pytest.fixture(scope="session")
def plant(tmp_path_factory):
    """The site, published. Tests only read it."""
    site = write_plant(tmp_path_factory.mktemp("report") / "plant")
    publish_site(site, AS_OF)
    return site


@pytest.fixture(scope="module")
def browser():
    program = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    if program is None:
        pytest.skip("Chromium is not on the path")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def open_report(browser):
    """Opens a site's report. The test fails on any console message, script error, dialog or further request."""
    problems, pages = [], []

    def open_it(site, width=1280):
        address = (site.published / "current" / "report.html").as_uri()
        page = browser.new_page(viewport={"width": width, "height": 800})
        pages.append(page)
        page.on("console", lambda message: problems.append(message.text))
        page.on("pageerror", lambda error: problems.append(error.stack))
        page.on("dialog", lambda dialog: (problems.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: request.url == address or problems.append(request.url))
        page.goto(address)
        page.wait_for_selector("body[data-ready]")
        return page

    yield open_it
    for page in pages:
        page.close()
    assert problems == []
