"""What a file or link means by the inputs that it leaves out, and how an older one is brought up to date."""

import json
from typing import Any

from queueing_ui.assets import asset
from queueing_ui.topics.staffing.inputs import PRICES
from queueing_ui.workspace.sections import DEFAULT, Workspace

FORMAT = 2

_FORMAT_1_SECTIONS = {
    "line", "target", "costs", "compare", "day", "network", "data", "simulate",
    "blow_up", "pooling", "little", "warm_up", "birth_death",
}  # fmt: skip


def _left_out() -> Workspace:
    workspace = DEFAULT
    for section, values in json.loads(asset("left-out.json")).items():
        workspace = workspace.assuming(section, **values)
    return workspace


# Fixed for good, so that a default can change without changing what anybody has saved.
LEFT_OUT = _left_out()


def from_format_1(workspace: Workspace) -> Workspace:
    """Format 1 used every price once one was given."""
    costs = workspace.costs
    if costs.is_given(*PRICES) and not (costs.is_given("wage") and costs.is_given("waiting")):
        return workspace.changed("costs", use_assumed=True)
    return workspace


def assumed_in_format_1(saved: dict[str, Any], workspace: Workspace) -> list[str]:
    """Save wrote out every input, given or not. In such a file, those at their default are assumed."""
    if saved.keys() != _FORMAT_1_SECTIONS:
        return []
    paths = [f"{section}.{name}" for section, values in saved.items() for name in values]
    return [path for path in paths if workspace.get(path) == LEFT_OUT.get(path)]
