"""The natural step after each page, and the numbers that go along."""

from typing import NamedTuple

import numpy as np

from queueing_ui.topics.compare.plans import KINDS
from queueing_ui.topics.hiring.periods import DAYS_IN, days_covered
from queueing_ui.workspace.questions import WhatIf
from queueing_ui.workspace.sections import Workspace

_DAYS_TO_HIRE_BY = 84  # a shorter forecast gives only the level of demand


class Step(NamedTuple):
    """After a step that `starts_a_plan`, changes are shown against what it carried, not what was there."""

    page: str
    label: str
    carry: WhatIf = lambda workspace: workspace
    starts_a_plan: bool = False


def to_hiring(workspace: Workspace) -> Workspace:
    """Demand from the forecast or the day plan, unless Hiring already has the user's own."""
    coming, day = workspace.forecast.rows("coming"), workspace.day
    if not workspace.hiring.is_example:
        return workspace
    if days := days_covered(coming):
        if days >= _DAYS_TO_HIRE_BY:
            return workspace.changed(
                "hiring", source="forecast", **workspace.hiring.with_unit("month" if days > 180 else "week")
            )
        daily = sum(row["mean"] for row in coming) / days
    elif day.is_given("demand"):
        demand = day.read()
        open_days = len(set(demand.weekdays()[np.array(demand.arrivals) > 0].tolist())) or 1
        daily = sum(demand.arrivals) / open_days * day.open_days(demand) / 7
    else:
        return workspace
    if not workspace.hiring.is_given("growth"):
        workspace = workspace.assuming("hiring", growth=0)
    return workspace.changed("hiring", volume=float(f"{daily * DAYS_IN[workspace.hiring.unit]:.4g}"))


def _comparing(topic: str) -> WhatIf:
    """With this plan pinned, unless one of its kind is."""

    def carry(workspace: Workspace) -> Workspace:
        if any(row[0] == topic for row in workspace.compare.plans):
            return workspace.changed("compare", showing=topic)
        return workspace.changed(
            "compare", **workspace.compare.pinning_plan(topic, "Today", workspace.inputs(KINDS[topic].inputs))
        )

    return carry


NEXT = {
    "what_if": Step("staffing", "find how many you need"),
    "staffing": Step(
        "compare", "compare your options", lambda workspace: workspace.assuming("compare", showing="line")
    ),
    "simulate": Step("staffing", "find how many you need"),
    "data": Step("forecast", "forecast the coming days"),
    "day": Step("hiring", "plan the hires for this demand", to_hiring, starts_a_plan=True),
    "hiring": Step("compare", "pin this plan, to compare it with others", _comparing("hiring")),
    "teams": Step("compare", "pin these teams, to compare them with others", _comparing("teams")),
    "network": Step("compare", "pin this network, to compare it with others", _comparing("network")),
    "compare": Step("day", "plan a whole day"),
    "blow_up": Step("pooling", "one line or many?"),
    "pooling": Step("little", "Little's law"),
    "little": Step("warm_up", "how long until steady state?"),
    "warm_up": Step("birth_death", "build your own chain"),
    "birth_death": Step("what_if", "try a line of your own"),
}
