import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driver import CHROMIUM, QUIET, Visitor, serving


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("Chromium is not on PATH, so the browser tests did not run")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=CHROMIUM, args=QUIET
        ).new_context()  # one cache for all


@pytest.fixture(scope="session")
def server():
    with serving() as process:
        yield process


@pytest.fixture
def visit(browser, server):
    """Opens an address in a new tab. No visit may fail or reach another host."""
    visitors = []

    def open_page(address="/", url=server.url, **view):
        visitors.append(Visitor(browser, url, **view))
        return visitors[-1].open(address)

    yield open_page
    for visitor in visitors:
        text = visitor.page.locator("body").inner_text()
        visitor.page.close()
        assert "Something went wrong" not in text and "Traceback" not in text
        assert [
            r for r in visitor.requests if not r.startswith((visitor.url, "data:", "blob:", "file:"))
        ] == []
