"""Pictures, styles and scripts that ship with the dashboard."""

from functools import cache
from importlib.resources import files


@cache
def asset(name: str) -> str:
    return files(__name__).joinpath(name).read_text(encoding="utf-8")
