import os

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=100, database=None)
settings.load_profile("seeded")


def is_long(item):
    """A test in a browser is long unless it is marked as quick."""
    is_in_a_browser = "browser" in getattr(item, "fixturenames", ())
    return item.get_closest_marker("long") or (is_in_a_browser and not item.get_closest_marker("quick"))


def pytest_collection_modifyitems(items):
    for item in items:
        if is_long(item) and not os.environ.get("CI"):
            item.add_marker(pytest.mark.skip(reason="long: set CI=true to run it"))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    """In CI a skipped browser test is a failure: it would mean that Chromium was not installed."""
    report = yield
    if report.skipped and os.environ.get("CI") and "Chromium" in str(report.longrepr):
        report.outcome, report.longrepr = "failed", f"{item.name} was skipped in CI: {report.longrepr}"
    return report
