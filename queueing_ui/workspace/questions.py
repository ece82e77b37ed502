"""The usual questions of a staffing meeting, each as one change to the workspace."""

from collections.abc import Callable

from queueing_ui.workspace.sections import Workspace

WhatIf = Callable[[Workspace], Workspace]


def _scaled(path: str, factor: float) -> WhatIf:
    section, name = path.split(".")
    return lambda workspace: workspace.changed(
        section, **{name: float(f"{workspace.get(path) * factor:.12g}")}
    )


def _servers(more: int) -> WhatIf:
    def change(workspace: Workspace) -> Workspace:
        line = workspace.line
        if line.servers is None:
            return workspace
        return workspace.changed(
            "line", **line.with_servers(line.servers + more, workspace.target.room_follows)
        )

    return change


def _faster_day(workspace: Workspace) -> Workspace:
    return workspace.changed("day", **workspace.day.with_service(0.9 * workspace.day.service_seconds))


FOR_A_LINE = {
    "10% more demand": _scaled("line.arrival_rate", 1.1),
    "One fewer": _servers(-1),
    "One more": _servers(1),
    "10% quicker": _scaled("line.service_seconds", 0.9),
}
FOR_A_DAY = {"10% more demand": _scaled("day.scale", 1.1), "10% quicker": _faster_day}
FOR_A_NETWORK = {"10% more demand": _scaled("network.scale", 1.1)}
