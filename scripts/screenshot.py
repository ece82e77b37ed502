"""Take the README's screenshot: `python -m scripts.screenshot`."""

from playwright.sync_api import sync_playwright

from tests.browser.driver import CHROMIUM, QUIET, ROOT, Visitor, serving

if __name__ == "__main__":
    with serving() as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        Visitor(browser, server.url, 1440, 720).open().page.screenshot(path=ROOT / "docs" / "what-if.png")
