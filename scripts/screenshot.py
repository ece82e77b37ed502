"""Take the README's screenshot: `python -m scripts.screenshot`."""

from playwright.sync_api import sync_playwright

from tests.browser.driver import CHROMIUM, QUIET, ROOT, Visitor, serving

CALLS = (
    "/staffing?format=2&trade=calls&period=half+hour&arrival_rate=100&service_seconds=180"
    "&customers_are=calls&server_is=agent&servers_are=agents"
    "&target.service_level=0.8&target.within_seconds=20&target.shrinkage=0.3"
)

if __name__ == "__main__":
    with serving() as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        Visitor(browser, server.url, 1440, 740).open(CALLS).page.screenshot(
            path=ROOT / "docs" / "staffing.png"
        )
