"""The things that an option can change, and how each change is written."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from queueing_core import InputError
from queueing_core.text import Context, unit_for
from queueing_ui.kit.blocks import Changes
from queueing_ui.kit.numbers import duration, lower_first, money, percent
from queueing_ui.kit.spec import Spec
from queueing_ui.kit.workspace import Workspace

YES_OR_NO = {"yes": True, "no": False}
_CELL = "/"  # between the path of a table, the name of a row and a column
_ROUND_DIGITS, _STEP_DIGITS = 4, 9  # of a percentage


def is_signed(text: str) -> bool:
    return text.strip().startswith(("+", "-", "−"))


def is_the_same(one: Any, other: Any) -> bool:
    if isinstance(one, float) and isinstance(other, float | int):
        return math.isclose(one, other, rel_tol=1e-9)
    return one == other


@dataclass(frozen=True, eq=False, kw_only=True)
class Lever:
    """An input, or a usual way of changing several, which are its `paths`. Its text sets its `value`, or
    with a sign moves it. `moving` gives the changes for the latter, if they differ from `setting` it.

    `read` and `write` are for a value that its `spec` alone cannot say. `words` says what differs between
    Today and an option. One that `is_work` may befall an operation, and one that `is_the_demand` does so
    whichever way it moves. A change is a step or a percentage only between values that `are_alike`.
    """

    name: str
    spec: Spec
    paths: tuple[str, ...]
    value: Callable[[Workspace], Any]
    setting: Callable[[Workspace, Any], Changes]
    moving: Callable[[Workspace, Any], Changes] | None = None
    example: str = ""
    read: Callable[[Workspace, str], Any] | None = None
    write: Callable[[Workspace, Any], str] | None = None
    words: Callable[[Workspace, Workspace], str] | None = None
    are_alike: Callable[[Workspace, Workspace], bool] = lambda _today, _tried: True
    is_work: bool = False
    is_the_demand: bool = False

    def changes(self, workspace: Workspace, text: str) -> Changes:
        if (moved := self._moved(workspace, text, Context())) is not None:
            return (self.moving or self.setting)(workspace, moved)
        return self.setting(workspace, self._read(workspace, text, Context()))

    def _moved(self, workspace: Workspace, text: str, context: Context) -> Any:
        if not is_signed(text) or self.spec.is_blank(text) or self.spec.low < 0:
            return None
        if (now := self.value(workspace)) is None:
            raise InputError(self.spec.label, text, "Today has none to add to; give a value without a sign")
        if self.is_the_demand and not text.strip().endswith("%"):
            raise InputError(self.spec.label, text, "give a percentage, such as +20%")
        return self.spec.read_change(text, now, context)

    def _read(self, workspace: Workspace, text: str, context: Context) -> Any:
        if self.read and self.is_the_demand and text.strip().endswith("%"):
            raise InputError(self.spec.label, text, f"say which way: +{text.strip()} or -{text.strip()}")
        if self.read:
            return self.read(workspace, text)
        if self.spec.kind != "flag":
            return self.spec.read(text, context)
        if text.strip().lower() not in YES_OR_NO:
            raise InputError(self.spec.label, text, "give yes or no")
        return YES_OR_NO[text.strip().lower()]

    def written(self, workspace: Workspace, value: Any) -> str:
        if self.write:
            return self.write(workspace, value)
        if value is None or self.spec.kind == "flag":
            return self.spec.describe(value)
        return self.spec.write(value)

    def understood(self, workspace: Workspace, text: str, unit: float | None = None) -> str:
        """The text, so that no doubt is left. A time without a `unit` is in that of Today's value. A text
        that cannot be read stays as it is."""
        with suppress(InputError):
            now, context = self.value(workspace), Context()
            if self.spec.kind == "time" and (unit or now):
                context = Context(unit=unit or unit_for(now)[1])
            moved = self._moved(workspace, text, context)
            if moved is None and not self.read:
                return self.written(workspace, self._read(workspace, text, context))
            if moved is not None and self.spec.kind == "time" and not text.strip().endswith("%"):
                return self._step(now, moved)
        return text.strip()

    def _step(self, before: float, after: float) -> str:
        return f"{'+' if after > before else '-'}{self.spec.write(abs(after - before), _STEP_DIGITS)}"

    def ways_to_say(self, today: Workspace, tried: Workspace, is_a_step: bool) -> Iterator[str]:
        """The likeliest first. What was made by steps follows Today, and so does a round share of demand."""
        before, after = self.value(today), self.value(tried)
        can_move = before and after is not None and self.spec.kind in ("number", "whole", "share", "time")
        if can_move and (is_a_step or self.is_the_demand) and self.are_alike(today, tried):
            digits = _STEP_DIGITS if is_a_step and self.is_the_demand else _ROUND_DIGITS
            if self.spec.kind != "whole":
                yield f"{100 * (after / before - 1):+.{digits}g}%"
            yield self._step(before, after)
        yield self.written(tried, after)

    def in_words(self, today: Workspace, tried: Workspace) -> str:
        if self.words and (own := self.words(today, tried)):
            return own
        before, after, label = self.value(today), self.value(tried), lower_first(self.spec.label)
        if is_the_same(before, after):
            return ""
        if self.is_the_demand and before:
            return f"{label} {percent(abs(after / before - 1), 3)} {'higher' if after > before else 'lower'}"
        said = self.write(tried, after) if self.write else self.spec.describe(after)
        if self.spec.is_price and after is not None:
            said = money(after, tried.costs.currency)
        if self.spec.kind == "time" and self.is_work and before:
            sign = "+" if after > before else "-"
            is_coarse = duration(after) == duration(after, 2)  # and so would lose the half of 12.5 h
            said = f"{duration(after, 3 if is_coarse else 0)} ({sign}{percent(abs(after / before - 1), 3)})"
        return f"{label} {said}"


class Term(NamedTuple):
    """A change that is no input of any page, such as the price of sending a customer out. `words` refuses a
    text that it cannot read."""

    name: str
    spec: Spec
    example: str
    words: Callable[[Workspace, str], str]


def of_an_input(path: str, spec: Spec, **others: Any) -> Lever:
    """One that is only moved stays assumed if it is a price, since nobody has said what it is."""

    def moving(workspace: Workspace, value: Any) -> Changes:
        section, name = path.split(".")
        return {path: getattr(workspace, section).as_said(name, value) if spec.is_price else value}

    usual = Lever(
        name=path,
        spec=replace(spec, symbol=""),
        paths=(path,),
        value=lambda workspace: workspace.get(path),
        setting=lambda _, value: {path: value},
        moving=moving,
    )
    return replace(usual, **others)


def name_of_a_cell(path: str, row: str, column: str) -> str:
    return _CELL.join((path, row.strip(), column))


def cell_called(name: str) -> tuple[str, str, str]:
    """Its table's path, its row and its column. The last two are empty for any other change."""
    path, _, cell = name.partition(_CELL)
    row, _, column = cell.rpartition(_CELL)
    return path, row, column


def _of_a_cell(path: str, table: Spec, row: str, column: str) -> Lever:
    """The first column of a table names its rows."""
    spec, at = table.columns[column], list(table.columns).index(column)

    def place_in(workspace: Workspace) -> int:
        names = [each[0].strip() for each in workspace.get(path)]
        if names.count(row) != 1:
            remedy = f"Today has no single row called “{row}” any more; empty the box that changes it"
            raise InputError(table.label, ..., remedy)
        return names.index(row)

    def setting(workspace: Workspace, value: Any) -> Changes:
        rows = [list(each) for each in workspace.get(path)]
        rows[place_in(workspace)][at] = spec.write(value)
        return {path: rows}

    return Lever(
        name=name_of_a_cell(path, row, column),
        spec=replace(spec, label=f"{row}: {lower_first(spec.label)}", symbol="", understand=None),
        paths=(path,),
        value=lambda workspace: spec.read_cell(workspace.get(path)[place_in(workspace)][at]),
        setting=setting,
    )


def lever_called(name: str, workspace: Workspace) -> Lever | None:
    """That of an input by its path, or of a cell."""
    path, row, column = cell_called(name)
    try:
        spec = workspace.spec(path)
    except (ValueError, KeyError, AttributeError):
        return None
    if spec.kind != "table":
        return None if column else of_an_input(path, spec)
    return _of_a_cell(path, spec, row, column) if column in spec.columns else None
