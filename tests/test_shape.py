"""The direction of imports, the public surface, and the lists that must agree with each other."""

import ast
import inspect
import re
import subprocess
import sys
import tomllib

import pytest
from packaging.requirements import Requirement

import queueing_core
from queueing_ui.navigation import PAGES
from tests.support import ROOT

_LAYERS = ["text", "inputs", "charts", "answers", "reports", "commands", "widgets"]
FORBIDDEN = {
    "queueing_core": ("queueing_ui", "pages", "streamlit", "plotly"),
    "queueing_ui": ("pages",),
    "pages": ("numpy", "scipy", "math", "plotly"),
} | {
    f"queueing_ui/{layer}": ("streamlit", *(f"queueing_ui.{later}" for later in _LAYERS[place + 1 :]))
    for place, layer in enumerate(_LAYERS[:-1])
}
FORBIDDEN["queueing_ui/charts"] += ("queueing_core.models.solver",)

SIGNATURES = {
    "Station": "*, arrival_rate, service_rate, servers=1, capacity=None, population=None, service_cv=1.0, "
    "arrival_cv=1.0, mean_patience=None",
    "Target": "*, service_level=None, within=None, max_mean_wait=None, max_p_wait=None, max_p_block=None, "
    "max_p_abandon=None, max_utilization=None",
    "Node": "*, name, service_rate, servers=1, external_rate=0.0, service_cv=1.0, capacity=None",
    "Network": "*, nodes, routing=(), population=None",
    "solve": "station",
    "simulate": "station, customers=200000, seed=0",
    "required_servers": "station, target",
    "people_needed": "servers, shrinkage",
    "solve_network": "network",
    "evaluate_day": "*, arrival_rates, service_rate, servers, interval, within, cyclic=False, "
    "mean_patience=None",
    "plan_day": "*, arrival_rates, service_rate, interval, target, cyclic=False, mean_patience=None",
}


@pytest.mark.parametrize("folder", FORBIDDEN)
def test_imports_point_one_way(folder):
    paths = list((ROOT / folder).rglob("*.py"))
    imports = {
        (path.name, f"{getattr(node, 'module', '') or ''}.{alias.name}".strip("."))
        for path in paths
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, (ast.Import, ast.ImportFrom))
        for alias in node.names
    }
    assert imports and [found for found in imports if found[1].startswith(FORBIDDEN[folder])] == []


def test_the_public_names_and_signatures():
    assert set(queueing_core.__all__) == {*SIGNATURES, "Performance", "InputError", "UnstableError"}
    for name, expected in SIGNATURES.items():
        parameters = [
            p.replace(annotation=p.empty)
            for p in inspect.signature(getattr(queueing_core, name)).parameters.values()
        ]
        assert str(inspect.Signature(parameters)) == f"({expected})"


def test_the_page_addresses():
    addresses = [
        "",
        "staffing",
        "compare",
        "day",
        "network",
        "data",
        "simulate",
        "blow-up",
        "pooling",
        "little",
        "warm-up",
        "birth-death",
    ]
    assert [page.address for page in PAGES] == addresses
    assert {page.script for page in PAGES} == {path.stem for path in (ROOT / "pages").glob("*.py")}


def test_the_first_page_needs_no_compiler():
    code = (
        "import sys; from tests.ui.pages import opened; assert opened('what_if').metric; "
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
        for path in (ROOT / top).rglob("__init__.py")
    }
    assert (
        set(
            re.findall(
                r"`(queueing_[\w/]+/)`", (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
            )
        )
        == folders
    )
