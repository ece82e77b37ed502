"""Names written beside the lines of a chart, so that nobody has to look them up in a legend."""

import html
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from queueing_core.base import Floats

Trace = dict[str, Any]
# The plot as a grid, with cells about the size of a letter in a chart of half a page's width.
_COLUMNS, _ROWS, _CELL_PIXELS = 40, 32, 8
_LABEL_ROWS, _MOST_LINES = 2, 8


def label_lines(traces: list[Trace], x_axis: Trace, y_axis: Trace) -> list[Trace]:
    """Annotations that take the place of lines' legend entries, wherever one lies clear of all else."""
    drawn = [trace for trace in traces if trace.get("mode") == "lines" and len(trace["x"]) > 1]
    named = [
        line for line in drawn if line["name"] and line["line"]["width"] > 1 and line.get("showlegend", True)
    ]
    if len(named) == 1 and not any(trace["type"] == "bar" for trace in traces):
        named[0]["showlegend"] = False  # the axis names it
        return []
    if not 0 < len(named) <= _MOST_LINES:
        return []
    grid = _Grid(drawn, x_axis, y_axis)
    for trace in traces:
        if trace.get("mode") == "markers+text":
            [(column, row)] = grid.cells_of(trace)
            grid.taken[
                max(column - len(trace["name"]), 0) : column + 1, max(row, 0) : row + _LABEL_ROWS + 1
            ] = 1
    return [label for line in named if (label := grid.label_for(line))]


def _numbers(values: list[Any]) -> Floats:
    if not isinstance(values[0], (int, float)):
        return np.array(values, "datetime64[s]").astype(float)
    return np.array(values, float)


class _Grid:
    def __init__(self, lines: list[Trace], x_axis: Trace, y_axis: Trace) -> None:
        self.is_log = y_axis.get("type") == "log"
        xs = np.concatenate([_numbers(line["x"]) for line in lines])
        highest = np.fmax.reduce(np.concatenate([self._heights(line) for line in lines]), initial=0)
        self.x_range = _numbers(x_axis["range"]) if "range" in x_axis else (xs.min(), xs.max())
        self.y_range = y_axis.get("range") or (0, 1.05 * highest)
        self.taken = np.zeros((_COLUMNS, _ROWS))
        self.paths = {id(line): self._path(line) for line in lines}
        for path in self.paths.values():
            self.taken[path[:, 0], path[:, 1]] = 1

    def _heights(self, trace: Trace) -> Floats:
        values = np.array(trace["y"], float)
        return np.log10(np.maximum(values, 1e-300)) if self.is_log else values

    def _places(self, trace: Trace) -> Floats:
        (left, right), (low, high) = self.x_range, self.y_range
        across = (_numbers(trace["x"]) - left) / ((right - left) or 1) * _COLUMNS
        up = (self._heights(trace) - low) / ((high - low) or 1) * _ROWS
        return np.nan_to_num(np.column_stack([across, up]), nan=-1).clip(-1, 2 * _COLUMNS)

    def cells_of(self, trace: Trace) -> list[list[int]]:
        return np.floor(self._places(trace)).astype(int).tolist()

    def _path(self, line: Trace) -> np.ndarray:
        """The cells that a line passes through."""
        places = self._places(line)
        along = np.linspace(0, len(places) - 1, 600)
        cells = np.floor([np.interp(along, np.arange(len(places)), side) for side in places.T]).T.astype(int)
        return cells[(cells >= 0).all(axis=1) & (cells[:, 0] < _COLUMNS) & (cells[:, 1] < _ROWS)]

    def label_for(self, line: Trace) -> Trace | None:
        """In the free place nearest to a point at which this line is alone, with a leader to that point."""
        width, cells = min(len(html.unescape(line["name"])), _COLUMNS), np.array(self.cells_of(line))
        others = np.concatenate([[(-9, -9)], *(path for key, path in self.paths.items() if key != id(line))])
        inside = np.flatnonzero((cells >= 0).all(axis=1) & (cells < (_COLUMNS, _ROWS)).all(axis=1))
        inside = inside[:: len(inside) // 40 + 1]
        free = np.argwhere(~sliding_window_view(self.taken, (width, _LABEL_ROWS)).any(axis=(2, 3)))
        if not len(inside) or not len(free):
            return None
        points = cells[inside]
        apart = np.abs(points[:, None] - others[None, :: 1 + len(others) // 900]).max(axis=2).min(axis=1)
        nearest = np.clip(points[:, None], free, free + np.array([width - 1, _LABEL_ROWS - 1]))
        leader = np.hypot(*(nearest - points[:, None]).transpose(2, 0, 1))
        point, place = np.unravel_index(np.argmin(leader - 5 * np.minimum(apart, 2)[:, None]), leader.shape)
        left, bottom = free[place]
        self.taken[left : left + width, bottom : bottom + _LABEL_ROWS], line["showlegend"] = 1, False
        at, colour = int(inside[point]), line["line"]["color"]
        return {
            "x": line["x"][at],
            "y": float(self._heights(line)[at]),
            "text": line["name"],
            "ax": float(left + width / 2 - points[point, 0]) * _CELL_PIXELS,
            "ay": float(points[point, 1] - bottom - _LABEL_ROWS / 2) * _CELL_PIXELS,
            "font": {"color": colour, "size": 14, "weight": 600},
            "arrowcolor": colour,
            "arrowwidth": 1,
            "arrowhead": 6,
        }
