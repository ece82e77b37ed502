"""Changes to a workspace as a text that a cell can hold, such as those of an option."""

import json
from collections.abc import Mapping
from typing import Any

from queueing_ui.kit.section import Assumed, Measured, bare
from queueing_ui.kit.spec import Spec

DAMAGE = (ValueError, TypeError, KeyError, AttributeError, RecursionError)
FILE_NAME = Spec("The name of a file", kind="text")


def written(changes: Mapping[str, Any]) -> str:
    saved = {
        "values": {path: bare(change) for path, change in changes.items()},
        "assumed": [path for path, change in changes.items() if isinstance(change, Assumed)],
        "measured": {path: change.file for path, change in changes.items() if isinstance(change, Measured)},
    }
    return json.dumps(saved, separators=(",", ":"), ensure_ascii=False)


def as_saved(value: Any, is_assumed: bool, file: str = "") -> Any:
    """The change that sets a saved value."""
    if is_assumed:
        return Assumed(value)
    return Measured(value, FILE_NAME.check(file)) if file else value


def read(text: str) -> dict[str, Any]:
    """A text that is damaged raises one of `DAMAGE`, here or when its changes are made."""
    saved = json.loads(text)
    return {
        path: as_saved(value, path in saved["assumed"], saved["measured"].get(path, ""))
        for path, value in saved["values"].items()
    }
