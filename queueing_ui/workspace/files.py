"""The file that a workspace is saved in."""

import json

from pydantic import ValidationError

from queueing_core import InputError
from queueing_ui.workspace.sections import Workspace

FORMAT = 1


MOST_BYTES = 5 * 2**20


def save(workspace: Workspace) -> str:
    return json.dumps({"format": FORMAT, **workspace.model_dump()}, indent=2, ensure_ascii=False) + "\n"


def load(content: bytes, name: str) -> Workspace:
    """A section or field that the file leaves out takes its default."""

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
    if version != FORMAT:
        raise refusal(f"it has format {version}, from a newer version; this one reads format {FORMAT}")
    try:
        return Workspace.model_validate(saved)
    except ValidationError as errors:
        first = errors.errors()[0]
        where = ".".join(map(str, first["loc"]))[:80]
        if first["type"] == "extra_forbidden":
            raise refusal(f"this version does not know {where}; it may come from a newer one") from None
        cause = str(first.get("ctx", {}).get("error", "It should be a group of named values"))
        raise refusal(f"of {where}. {cause.removesuffix('.')}") from None
