"""The file that a workspace is saved in."""

import json

from pydantic import ValidationError

from queueing_core import InputError
from queueing_ui.workspace.migration import FORMAT, LEFT_OUT, assumed_in_format_1, from_format_1
from queueing_ui.workspace.sections import SPECS, Workspace

MOST_BYTES = 5 * 2**20


def save(workspace: Workspace) -> str:
    assumed = [path for path in SPECS if not workspace.is_given(path)]
    saved = {"format": FORMAT, **workspace.model_dump(), "assumed": assumed}
    return json.dumps(saved, indent=2, ensure_ascii=False) + "\n"


def load(content: bytes, name: str) -> Workspace:
    """What the file leaves out, or lists under "assumed", is assumed."""

    def refusal(cause: str) -> InputError:
        return InputError(name, ..., f"not opened, because {cause}")

    if len(content) > MOST_BYTES:
        raise refusal(f"it is larger than the limit of {MOST_BYTES // 2**20} MB for a saved workspace")
    try:
        saved = json.loads(content)
    except (ValueError, RecursionError) as error:
        place = f" (line {error.lineno}: {error.msg})" if isinstance(error, json.JSONDecodeError) else ""
        raise refusal(f"it is not valid JSON{place}. Choose a file made with Save") from None
    version = saved.pop("format", None) if isinstance(saved, dict) else None
    if not isinstance(version, int | float) or version is True or not version >= 1:
        raise refusal('it has no "format" number. Choose a file made with Save')
    if version not in (1, FORMAT):
        raise refusal(f"it has format {version}, from a newer version; this one reads up to format {FORMAT}")
    assumed = saved.pop("assumed", []) if version > 1 else []
    if not isinstance(assumed, list) or not all(isinstance(path, str) and path in SPECS for path in assumed):
        raise refusal('its "assumed" is not a list of inputs that this version knows')
    try:
        checked = Workspace.model_validate(saved)
    except ValidationError as errors:
        first = errors.errors()[0]
        where = ".".join(map(str, first["loc"]))[:80]
        if first["type"] == "extra_forbidden":
            raise refusal(f"this version does not know {where}; it may come from a newer one") from None
        cause = str(first.get("ctx", {}).get("error", "It should be a group of named values"))
        raise refusal(f"of {where}. {cause.removesuffix('.')}") from None
    if version == 1:
        assumed = assumed_in_format_1(saved, checked)
    workspace = LEFT_OUT
    for section, part in checked:
        values = part.given()
        not_given = {name: value for name, value in values.items() if f"{section}.{name}" in assumed}
        workspace = workspace.changed(section, **values).assuming(section, **not_given)
    return from_format_1(workspace) if version == 1 else workspace
