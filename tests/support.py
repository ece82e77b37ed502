import json
from pathlib import Path

import pytest

from queueing_ui.workspace.topics import TOPICS

ROOT = Path(__file__).parent.parent
PAGES = list(TOPICS.values())
FIXTURES = ROOT / "tests" / "fixtures"


def reference(name):
    cases = json.loads((ROOT / "tests" / "reference" / f"{name}.json").read_text(encoding="utf-8"))
    return [pytest.param(case, id=case["name"]) for case in cases]


def some_long(cases, quick):
    """Cases for a test, of which all but the first few run only in CI."""
    cases = list(cases)
    return cases[:quick] + [pytest.param(case, marks=pytest.mark.long) for case in cases[quick:]]


def printed(text):
    """A value as a book prints it: right to its last digit."""
    return pytest.approx(float(text), abs=0.5001 * 10 ** -len(text.partition(".")[2]))


def public_data(name):
    """Other people's data files are not part of the project; tests use them when they lie beside it."""
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        pytest.skip(f"{name} is not beside the project")
    return path
