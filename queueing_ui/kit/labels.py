"""Names written beside the lines of a chart, so that nobody has to look them up in a legend."""

import html
from typing import Any

import numpy as np

from queueing_core.base import Floats

Trace = dict[str, Any]
# The plot as a grid, with cells about the size of a letter in a chart of half a page's width.
_COLUMNS, _ROWS = 42, 30
_LABEL_ROWS, _MOST_LINES = 2, 8


def label_lines(traces: list[Trace], x_axis: Trace, y_axis: Trace) -> list[Trace]:
    """The traces, with a label in place of a line's legend entry wherever one lies clear of all else."""
    drawn = [trace for trace in traces if trace.get("mode") == "lines" and len(trace["x"]) > 1]
    named = [
        line for line in drawn if line["name"] and line["line"]["width"] and line.get("showlegend", True)
    ]
    if len(named) == 1 and not any(trace["type"] == "bar" for trace in traces):
        named[0]["showlegend"] = False  # the axis names it
        return traces
    if not 0 < len(named) <= _MOST_LINES:
        return traces
    grid = _Grid(drawn, x_axis, y_axis)
    for trace in traces:
        if trace.get("mode") == "markers+text":
            [(column, row)] = grid.cells_of(trace)
            grid.taken[
                max(column - len(trace["name"]), 0) : column + 1, max(row, 0) : row + _LABEL_ROWS + 1
            ] = 1
    labels = [label for line in named if (label := grid.label_for(line))]
    return traces + labels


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
        """At the point of the line where the label is clear, and furthest from other lines."""
        width, cells = len(html.unescape(line["name"])), self.cells_of(line)
        others = self.taken.copy()
        others[tuple(self.paths[id(line)].T)] = 0
        best: tuple[float, int, str, tuple[slice, slice]] | None = None
        for place in range(0, len(cells), len(cells) // 40 + 1):
            column, row = cells[place]
            for side, bottom in (("top", row + 1), ("bottom", row - _LABEL_ROWS)):
                for lean, left in (
                    ("left", column - width),
                    ("center", column - width // 2),
                    ("right", column + 1),
                ):
                    box = np.s_[left : left + width, bottom : bottom + _LABEL_ROWS]
                    inside = 0 <= left <= _COLUMNS - width and 0 <= bottom <= _ROWS - 1 and 0 <= row < _ROWS
                    if not inside or self.taken[box].any():
                        continue
                    around = others[max(left - 2, 0) : left + width + 2, max(bottom - 2, 0) : bottom + 4]
                    crowding = around.sum() + abs(column / _COLUMNS - 0.6)
                    if best is None or crowding < best[0]:
                        best = (crowding, place, f"{side} {lean}", box)
        if best is None:
            return None
        _, place, position, box = best
        self.taken[box], line["showlegend"] = 1, False
        return {
            "type": "scatter",
            "mode": "markers+text",
            "marker": {"size": 7, "color": line["line"]["color"]},
            "x": [line["x"][place]],
            "y": [line["y"][place]],
            "text": [line["name"]],
            "textposition": position,
            "textfont": {"color": line["line"]["color"], "size": 14, "weight": 600},
            "hoverinfo": "skip",
            "showlegend": False,
            "cliponaxis": False,
        }
