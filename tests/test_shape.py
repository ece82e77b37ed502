"""The direction of imports, the public surface, and the lists that must agree with each other."""

import ast
import importlib
import inspect
import re
import subprocess
import sys
import tomllib

import pytest
from packaging.requirements import Requirement

import queueing_core
from queueing_ui.workspace.sections import SECTIONS, SPECS
from tests.support import PAGES, ROOT

# Each folder may import only from those before it in its list.
CORE = [
    "base",
    "text",
    "simulation",
    "models",
    "staffing",
    "operation",
    "networks",
    "day",
    "rota",
    "data",
    "forecasting",
    "hiring",
    "options",
    "teams",
    "backlog",
    "appointments",
]
INTERFACE = ["assets", "kit", "topics", "workspace", "reports", "commands", "widgets"]
TOPICS = [
    "line",
    "operation",
    "simulate",
    "staffing",
    "what_if",
    "lessons",
    "teams",
    "data",
    "day",
    "rota",
    "forecast",
    "hiring",
    "network",
    "backlog",
    "appointments",
    "compare",
]
LAYERS = {"queueing_core": CORE, "queueing_ui": INTERFACE, "queueing_ui.topics": TOPICS}
FORBIDDEN = {
    "queueing_core": ("queueing_ui", "pages", "streamlit", "plotly"),
    "queueing_ui": ("pages",),
    "pages": ("numpy", "scipy", "math", "plotly"),
} | {
    f"{package}.{layer}": (
        *(f"{package}.{later}." for later in layers[place + 1 :]),
        *(() if layer == "widgets" else ("streamlit",)),
    )
    for package, layers in LAYERS.items()
    for place, layer in enumerate(layers)
}

SIGNATURES = {
    "Station": "*, arrival_rate, service_rate, servers=1, capacity=None, population=None, service_cv=1.0, "
    "arrival_cv=1.0, mean_patience=None, max_wait=None, group_size=1, group_varies=False, "
    "mean_uptime=None, mean_repair=None",
    "evaluate_session": "*, times, ends, service_time, service_cv=1, servers=1, no_show=0",
    "Target": "*, service_level=None, within=None, max_mean_wait=None, max_p_wait=None, max_p_block=None, "
    "max_p_abandon=None, max_utilization=None, done_share=None, done_within=None",
    "Node": "*, name, service_rate, servers=1, external_rate=0.0, service_cv=1.0, capacity=None, "
    "arrival_cv=1.0",
    "Network": "*, nodes, routing=(), population=None",
    "Shift": "*, name, length, cost, pause=0.0, earliest=0.0, latest=24.0, every=0.0, most=None, "
    "pause_earliest=None, pause_latest=None, breaks=()",
    "Contract": "*, name, shifts, min_hours, max_hours, max_days=5, people=None, most=None, off=(), "
    "together=False, max_run=None, weekend_every=None, roles=()",
    "plan_rota": "*, needed, interval, contracts, rest=11, cyclic=False, time_limit=10.0, roles=None",
    "plan_shifts": "*, needed, shifts, interval, start=0.0, cyclic=False, opens=0.0, closes=24.0, "
    "most_people=None, time_limit=10.0",
    "read_demand": "path, *, sheet='', header_row=None, columns=None, only=None, date_order=None, zone=None, "
    "interval=None, streams=()",
    "forecast": "history, *, days, closed=()",
    "plan_ahead": "history, *, days, service_seconds, target, confidence=0.9, closed=(), mean_patience=None, "
    "service_cv=1.0",
    "plan_hiring": "*, required, staff, attrition, pay, lead=0, ramp=(), hiring_cost=0.0, max_class=None, "
    "max_overtime=0.0, overtime_premium=1.5",
    "Stream": "*, name, arrival_rate, service_rate, service_cv=1.0, mean_patience=None, priority=0",
    "Team": "*, name, servers, skills, speed=1.0",
    "solve_teams": "streams, teams, interrupt=False",
    "solve": "station",
    "simulate": "station, customers=200000, seed=0",
    "required_servers": "station, target, waiting_places=None",
    "people_needed": "servers, shrinkage",
    "solve_network": "network",
    "evaluate_day": "*, arrival_rates, service_rate, servers, interval, within, cyclic=False, "
    "mean_patience=None, hand_back=True, service_cv=1.0, present=0",
    "plan_day": "*, arrival_rates, service_rate, interval, target, cyclic=False, mean_patience=None, "
    "hand_back=True, service_cv=1.0",
}


def imports_of(package):
    """Each import as the file that holds it and the full name that it brings in."""
    return {
        (path.name, f"{getattr(node, 'module', '') or ''}.{alias.name}".strip("."))
        for path in ROOT.joinpath(*package.split(".")).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, (ast.Import, ast.ImportFrom))
        for alias in node.names
    }


@pytest.mark.parametrize("package", FORBIDDEN)
def test_imports_point_one_way(package):
    imports = imports_of(package)
    assert imports and [found for found in imports if found[1].startswith(FORBIDDEN[package])] == []


@pytest.mark.parametrize("package", LAYERS)
def test_every_folder_has_its_place_in_the_order(package):
    folders = {path.parent.name for path in ROOT.joinpath(*package.split(".")).glob("*/__init__.py")}
    assert folders == set(LAYERS[package])


@pytest.mark.parametrize("package", ["queueing_ui", "pages"])
def test_the_interface_sees_only_the_faces_of_the_core(package):
    faces = {"queueing_core", *(f"queueing_core.{layer}" for layer in CORE)}
    offered = {f"{face}.{name}" for face in faces for name in importlib.import_module(face).__all__}
    used = {name for _, name in imports_of(package) if name.startswith("queueing_core")}
    assert used - offered == set()


# Every plan has these, and options. These files say how earlier formats named things, which cannot change.
OF_EVERY_PLAN = {"line", "target", "costs", "compare"}
ALSO_PLAIN_WORDS = {"data", "day"}  # Plotly's name for traces, and the unit
ABOUT_EARLIER_FORMATS = {
    "migration.py",
    "old_groups.py",
    "old_pins.py",
    "old_rota.py",
    "one_demand.py",
    "retired.py",
    "rewording.py",
}


@pytest.mark.parametrize("package", ["kit", "widgets", "reports", "workspace"])
def test_only_one_list_names_a_topic(package):
    """By an import, as a section, or in a path such as "rota.people"."""
    names = {*TOPICS, *SECTIONS, *(page.name for page in PAGES)} - OF_EVERY_PLAN
    paths = {path for path in SPECS if path.split(".")[0] in names}
    titles = {page.title for page in PAGES}
    found = []
    for path in (ROOT / "queueing_ui" / package).glob("*.py"):
        if path.name in {"topics.py", *ABOUT_EARLIER_FORMATS}:
            continue
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            imports_one = isinstance(node, ast.ImportFrom) and node.module.startswith("queueing_ui.topics")
            reads_one = isinstance(node, ast.Attribute) and node.attr in names & SECTIONS.keys()
            says_one = (
                isinstance(node, ast.Constant) and node.value in (names | paths | titles) - ALSO_PLAIN_WORDS
            )
            if imports_one or reads_one or says_one:
                found.append(f"{path.name}:{node.lineno}")
    assert found == []


def test_the_public_names_and_signatures():
    assert set(queueing_core.__all__) == {*SIGNATURES, "Performance", "InputError", "UnstableError"}
    for name, expected in SIGNATURES.items():
        parameters = [
            p.replace(annotation=p.empty)
            for p in inspect.signature(getattr(queueing_core, name)).parameters.values()
        ]
        assert str(inspect.Signature(parameters)) == f"({expected})"


def test_the_page_addresses():
    addresses = (
        " staffing appointments backlog simulate compare data forecast day rota hiring teams network "
        "blow-up pooling "
        "little warm-up birth-death"
    )
    assert [page.address for page in PAGES] == addresses.split(" ")
    assert {page.name for page in PAGES} == {path.stem for path in (ROOT / "pages").glob("*.py")}


def test_the_first_page_needs_no_compiler():
    code = (
        "import sys; from tests.ui.pages import *; assert charts_of(opened('what_if')); "
        "sys.exit('numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=False).returncode == 0


def test_requirements_pin_every_dependency():
    pins = dict(re.findall(r"^([\w-]+)==(\S+)", (ROOT / "requirements.txt").read_text(), re.MULTILINE))
    for requirement in map(
        Requirement, tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    ):
        assert pins[requirement.name] in requirement.specifier


def test_the_architecture_page_lists_every_folder():
    folders = {
        path.parent.relative_to(ROOT).as_posix() + "/"
        for top in ("queueing_core", "queueing_ui")
        for path in (ROOT / top / "__init__.py", *(ROOT / top).glob("*/__init__.py"))
    }
    assert (
        set(
            re.findall(
                r"`(queueing_[\w/]+/)`", (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
            )
        )
        == folders
    )


def test_streamlit_is_capped_at_the_release_that_is_tested():
    major, minor = re.search(
        r"^streamlit==(\d+)\.(\d+)", (ROOT / "requirements.txt").read_text(), re.MULTILINE
    ).groups()
    dependencies = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    allowed = next(each for each in map(Requirement, dependencies) if each.name == "streamlit").specifier
    assert f"{major}.{int(minor) + 1}.0" not in allowed
