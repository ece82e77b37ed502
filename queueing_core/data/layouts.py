"""Published layouts, recognised by their shape. They are described in `layouts.toml`."""

import re
import tomllib
from importlib.resources import files
from typing import NamedTuple

import pandas as pd

from queueing_core.data import words
from queueing_core.data.choices import Roles
from queueing_core.text.columns import is_blank, parts

_LAYOUTS = tomllib.loads(files(__package__).joinpath("layouts.toml").read_text(encoding="utf-8"))["layout"]
_NOT_IN_TICKETS = ("start", "end", "wait", "service", "wrap_up", "outcome", "date")
_LINES_TRIED, _MOST_LINES = 50, 0.8  # of which this share has to fit


class Layout(NamedTuple):
    """A role with no columns is switched off."""

    name: str
    roles: Roles
    skip: str
    is_tickets: bool


def cells_of_lines(text: bytes) -> pd.DataFrame | None:
    """With a header, if the lines are those of a known log. A line that does not fit is all in the first
    cell.
    """
    first = text[:100_000].decode(errors="ignore").splitlines()[:_LINES_TRIED]
    for pattern in (layout["line"] for layout in _LAYOUTS if "line" in layout):
        if sum(bool(re.match(pattern, line[:2000])) for line in first) > _MOST_LINES * len(first):
            lines = pd.Series(text.decode(errors="replace").rstrip().split("\n"), dtype="str")
            found = parts(lines, pattern)
            found.iloc[:, 0] = found.iloc[:, 0].where(found.iloc[:, 0] != "", lines)
            found = pd.concat([found.columns.to_frame().T, found]).astype("str")
            return found.set_axis(range(len(found))).set_axis(range(found.shape[1]), axis=1)
    return None


def header_for(rows: pd.DataFrame) -> list[str]:
    """For the first rows of a file that has none; empty if they are of no known layout."""
    for layout in (each for each in _LAYOUTS if "values" in each):
        if all(
            int(column) <= rows.shape[1]
            and rows.iloc[:_LINES_TRIED, int(column) - 1].str.fullmatch(pattern).mean() > _MOST_LINES
            for column, pattern in layout["values"].items()
        ):
            return layout["header"]
    return []


def layout_of(table: pd.DataFrame) -> Layout | None:
    plain = {name: words.plain(name) for name in table}

    def first_of(patterns: list[str]) -> tuple[str, ...]:
        named = (name for pattern in patterns for name in plain if re.fullmatch(pattern, plain[name]))
        return next(((name,) for name in named if not is_blank(table[name]).all()), ())

    for layout in (each for each in _LAYOUTS if "needs" in each):
        if all(any(re.fullmatch(needed, name) for name in plain.values()) for needed in layout["needs"]):
            is_tickets = layout.get("is_tickets", False)
            roles: Roles = dict.fromkeys(_NOT_IN_TICKETS if is_tickets else (), ())
            roles |= {role: first_of(patterns) for role, patterns in layout["roles"].items()}
            if roles["arrival"]:
                return Layout(layout["name"], roles, layout.get("skip", ""), is_tickets)
    return None
