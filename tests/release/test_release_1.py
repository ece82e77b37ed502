"""Release 1.0.0 keeps working. The files in `recorded/` were made by that release, and are never edited."""

import json
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

from queueing_ui.navigation import PAGES
from queueing_ui.workspace import address
from queueing_ui.workspace.files import load, save
from tests.release.observing import flags_of, outcome_of, output_of, parameters_of
from tests.support import ROOT

RECORDED = Path(__file__).with_name("recorded")


def recorded(name):
    return json.loads((RECORDED / f"{name}.json").read_text(encoding="utf-8"))


API, COMMANDS, EXAMPLES = recorded("api"), recorded("commands"), recorded("examples")
# Prose for people, which may be reworded. It must still be there, and of the same type.
WORDING = ("method", "warnings", "notes", "questions")


def assert_keeps(now, then, where="result"):
    """Everything that was there still is. New keys are fine, and so are new columns at the end."""
    if isinstance(then, dict):
        for name, value in then.items():
            assert name in now, f"{where} has lost {name}"
            if name in WORDING:
                assert type(now[name]) is type(value), f"{where}.{name}"
            elif name == "columns" and isinstance(value, list):
                assert now[name][: len(value)] == value, f"{where}.columns"
            else:
                assert_keeps(now[name], value, f"{where}.{name}")
    elif isinstance(then, list):
        assert len(now) == len(then), where
        for place, (new, old) in enumerate(zip(now, then, strict=True)):
            assert_keeps(new, old, f"{where}[{place}]")
    elif isinstance(then, float):
        assert now == pytest.approx(then, rel=1e-6, abs=1e-8), where
    else:
        assert now == then, where


@pytest.mark.parametrize("name", API["parameters"])
def test_a_public_name_takes_the_same_arguments(name):
    then, now = API["parameters"][name], parameters_of(name)
    assert now[: len(then)] == then
    assert all("_empty" not in added["default"] for added in now[len(then) :])


@pytest.mark.parametrize("call", API["calls"])
def test_a_public_call_gives_the_same_result(call):
    assert_keeps(outcome_of(call), API["calls"][call])


@pytest.mark.parametrize("command", COMMANDS["flags"])
def test_a_command_has_every_flag(command):
    assert set(COMMANDS["flags"][command]) <= set(flags_of(command))


@pytest.mark.parametrize("line", COMMANDS["runs"])
def test_a_command_prints_the_same(line, tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT / "tests")
    now, then = output_of(line.split(), tmp_path), dict(COMMANDS["runs"][line])
    # The release planned as if staff dropped the customer in hand and all service were exponential.
    # Those headcounts are corrected, so they only have to stay close.
    for corrected in then.keys() & {"servers", "people"}:
        assert now[corrected] == pytest.approx(then.pop(corrected), abs=2, rel=0.1)
    assert_keeps(now, then)


@pytest.mark.parametrize("title", EXAMPLES)
def test_an_example_opens_to_the_same_inputs_from_its_file_and_its_link(title):
    saved, (page, _, query) = EXAMPLES[title]["file"], EXAMPLES[title]["link"].partition("?")
    inputs = {section: values for section, values in saved.items() if section != "format"}
    linked, problems = address.from_parameters(dict(parse_qsl(query, keep_blank_values=True)))
    assert not problems and page.removeprefix("/") in [entry.address for entry in PAGES]
    for workspace in (linked, load(json.dumps(saved).encode(), title)):
        assert_keeps(json.loads(save(workspace)), inputs)
