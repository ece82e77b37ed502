"""A workspace put together from the inputs of a file or a link, of any format."""

import json
from typing import Any

from queueing_ui.assets import asset
from queueing_ui.kit.spec import Assumed, Spec
from queueing_ui.kit.workspace import Workspace
from queueing_ui.workspace import migration
from queueing_ui.workspace.rewording import reworded
from queueing_ui.workspace.sections import DEFAULT, SPECS, specs_of

FORMAT = 4
_FIRST_WITH_ONE_OPERATION = 3


def _left_out() -> Workspace:
    workspace = DEFAULT
    for section, values in json.loads(asset("left-out.json")).items():
        workspace = workspace.assuming(section, **values)
    return workspace


# Fixed for good, so that a default can change without changing what anybody has saved.
LEFT_OUT = _left_out()
_OLD_LEFT_OUT = migration.OLD.with_sections(**dict(LEFT_OUT))
_OLD_SPECS = specs_of(_OLD_LEFT_OUT)


class Reader:
    """Inputs are named by their paths in that format."""

    def __init__(self, version: int) -> None:
        self.version, self.is_old = version, version < _FIRST_WITH_ONE_OPERATION
        self._so_far = _OLD_LEFT_OUT if self.is_old else LEFT_OUT

    def _place(self, path: str) -> str:
        return migration.place_of(path) if self.is_old else path

    def spec_of(self, path: str) -> Spec | None:
        """None if there is no such input."""
        if path.startswith("old_"):
            return None
        return (_OLD_SPECS if self.is_old else SPECS).get(self._place(path))

    def is_as_left_out(self, path: str, value: Any) -> bool:
        spec = self.spec_of(path)
        return spec is not None and spec.check(value) == _OLD_LEFT_OUT.get(self._place(path))

    def take(self, path: str, value: Any, is_assumed: bool) -> None:
        if self.version < FORMAT:
            value = reworded(path, value, self.spec_of)
        self._so_far = self._so_far.with_changes({self._place(path): Assumed(value) if is_assumed else value})

    def workspace(self) -> Workspace:
        if self.is_old:
            return migration.upgraded(self._so_far, self.version)
        return self._so_far
