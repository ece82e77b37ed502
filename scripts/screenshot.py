"""Take the manual's pictures: `python -m scripts.screenshot`."""

from urllib.parse import urlencode

from playwright.sync_api import sync_playwright

from queueing_ui.workspace import address
from queueing_ui.workspace.sections import DEFAULT
from queueing_ui.workspace.topics import EXAMPLES
from tests.browser.driver import CHROMIUM, QUIET, ROOT, Visitor, serving

WORKED = {
    "staffing": "100 calls in half an hour",
    "rota": "Seven people at a counter",
    "hiring": "Next year's hires",
    "compare": "A what-if meeting",
    "backlog": "A pile of emails",
    "appointments": "A fully booked day",
}


def link_to(title: str) -> str:
    """With its assumptions taken as said, so that the page answers and does not ask."""
    example = EXAMPLES[title]
    workspace = example.applied_to(DEFAULT)
    unasked = "target.shrinkage line.service_cv line.patience_seconds appointments.no_show"
    unasked += " appointments.max_wait_seconds appointments.max_overrun_seconds"
    parameters, _ = address.to_parameters(workspace.changed("target", not_known=unasked))
    return f"/{example.page}?{urlencode(parameters)}"


if __name__ == "__main__":
    links = {"what-if": "/", "forecast": "/forecast"} | {
        name: link_to(title) for name, title in WORKED.items()
    }
    with serving() as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        for name, link in links.items():
            page = Visitor(browser, server.url, 1366, 800).open(link).page
            page.screenshot(path=ROOT / "docs" / "pictures" / f"{name}.png")
            page.close()
        counter = Visitor(browser, server.url, 1366, 1150).open(links["rota"])
        counter.type("Full-timer 1, Fri", "sick").page.screenshot(
            path=ROOT / "docs" / "pictures" / "own-rota.png"
        )
