"""The options, what Today holds while something else is tried, and the words of the brief."""

import json
from collections.abc import Collection, Mapping, Sequence
from typing import Annotated, NamedTuple, Self

from queueing_core import InputError
from queueing_core.day import CanWait
from queueing_ui.kit import saved_changes
from queueing_ui.kit.numbers import listed
from queueing_ui.kit.option import Held, Option
from queueing_ui.kit.section import Assumed, Section
from queueing_ui.kit.spec import Rows, Spec
from queueing_ui.kit.workspace import Workspace
from queueing_ui.kit.yardstick import CASE, CHOICE, Said, Yardstick
from queueing_ui.topics.line.inputs import Line
from queueing_ui.topics.line.target import Goals
from queueing_ui.topics.operation.demand import SavedDemand
from queueing_ui.topics.operation.inputs import Operation
from queueing_ui.topics.staffing.inputs import Prices

MOST_CHOICES, MOST_CASES = 12, 4
TODAY = "Today"
NAME = Spec("Name", kind="text", high=80)
ROLES = {CHOICE: "A choice", CASE: "A case"}
_LONGEST = 2_000_000
_TEXT = Spec("Text", kind="text")
OPTIONS = Spec(
    "Options",
    kind="table",
    high=300,
    longest_cell=_LONGEST,
    columns={name: Spec(name.capitalize(), kind="text") for name in Option._fields},
)
HELD = Spec(
    "Today's own inputs",
    "Those that the trial in hand has changed.",
    "table",
    high=1000,
    longest_cell=_LONGEST,
    columns={name: Spec(name.capitalize(), kind="text") for name in ("path", "value", "by")},
)
_BY_STEPS = "steps"


class Compare(Section):
    """The other sections hold what the pages show, which is Today with the trial in hand."""

    is_listed = False

    today_is_fixed: Annotated[bool, Spec("Today is pinned", kind="flag")] = False
    today_name: Annotated[str, Spec("Today's name", kind="text", high=NAME.high)] = TODAY
    held: Annotated[Rows, HELD] = ()
    options: Annotated[Rows, OPTIONS] = ()
    showing: Annotated[str, Spec("Compare by", kind="text", high=40)] = ""
    title: Annotated[str, Spec("Title", "For the top of the report.", "text", high=120)] = ""
    note: Annotated[str, Spec("Note", "A few sentences of your own, under the title.", "text", high=600)] = ""
    has_an_appendix: Annotated[
        bool, Spec("With an appendix", "Every table and chart, and all the inputs.", "flag")
    ] = False

    def read(self) -> list[Option]:
        try:
            options = [
                Option(
                    int(row.key),
                    row.yardstick,
                    row.name,
                    row.role,
                    _pairs(row.said),
                    row.values,
                    _pairs(row.units),
                )
                for row in self.options
            ]
        except saved_changes.DAMAGE:
            raise _damaged(OPTIONS) from None
        if len({each.key for each in options}) < len(options) or any(
            each.key < 1 or each.role not in ("", *ROLES) for each in options
        ):
            raise _damaged(OPTIONS)
        return options

    def with_options(self, options: Sequence[Option]) -> Self:
        rows = [
            each._replace(said=_written(each.said), units=_written(each.units))  # type: ignore[arg-type]
            for each in options
        ]
        return self.changed(options=rows or Assumed(()))

    def with_option(self, option: Option) -> Self:
        """In place of the one that has its key."""
        return self.with_options([option if each.key == option.key else each for each in self.read()])

    def without(self, key: int) -> Self:
        return self.with_options([each for each in self.read() if each.key != key])

    def adding(self, option: Option) -> Self:
        """It is given a key, and Today is fixed."""
        options = self.read()
        key = 1 + max((each.key for each in options), default=0)
        return self.with_options([*options, option._replace(key=key)]).changed(today_is_fixed=True)

    def check_room(self, yardstick: Yardstick) -> None:
        if (
            sum(bool(each.name) and yardstick.judges(each.yardstick) for each in self.read())
            >= MOST_CHOICES + MOST_CASES
        ):
            remedy = f"the limit is {MOST_CHOICES} choices and {MOST_CASES} cases; remove one on Compare"
            raise InputError(OPTIONS.label, ..., remedy)

    def free_name(self, wanted: str, yardstick: Yardstick) -> str:
        """One that is taken gets a number."""
        taken = {self.today_name, *(each.name for each in self.read() if yardstick.judges(each.yardstick))}
        name = NAME.read(wanted)
        if name and name not in taken:
            return name
        numbered = (f"{name[:75] or 'Option'} {number}" for number in range(2 if name else 1, 1000))
        return next(each for each in numbered if each not in taken)

    def todays(self) -> dict[str, Held]:
        """By path."""
        try:
            return {
                row.path: Held(saved_changes.read(row.value)[row.path], row.by == _BY_STEPS)
                for row in self.held
            }
        except saved_changes.DAMAGE:
            raise _damaged(HELD) from None

    def holding(self, held: Mapping[str, Held]) -> Self:
        rows = [
            (path, saved_changes.written({path: each.change}), _BY_STEPS if each.by_steps else "")
            for path, each in sorted(held.items())
        ]
        return self.changed(held=rows or Assumed(()))

    def unpinned(self) -> "Compare":
        return Compare().changed(
            **{name: self.as_said(name, getattr(self, name)) for name in ("title", "note")}
        )

    def replaced_in(self, other: Self, but: Collection[str] = ()) -> list[str]:
        kept = {row.key for row in other.options}
        gone = [f"“{row.name}”" for row in self.options if row.name and row.key not in kept]
        if not gone or "options" in but:
            return []
        return [f"the {'option' if len(gone) == 1 else 'options'} {listed(gone)}"]

    @property
    def holds_names(self) -> bool:
        return any("rota.people" in cell for row in (*self.options, *self.held) for cell in row)

    def lost_with_the_names(self) -> str:
        return (
            "It has no options, since one of them lists people. The report has them all."
            if self.holds_names
            else ""
        )

    def without_names(self) -> "Compare":
        return Compare() if self.holds_names else self


def _pairs(text: str) -> Said:
    return tuple(
        (_TEXT.check(name), Spec("Change", kind="text", high=2000).check(said))
        for name, said in json.loads(text or "[]")
    )


def _written(pairs: Said) -> str:
    return json.dumps(pairs, separators=(",", ":"), ensure_ascii=False) if pairs else ""


def _damaged(table: Spec) -> InputError:
    return InputError(table.label, ..., "they are damaged; open the saved file or the whole link again")


class CompareInputs(NamedTuple):
    """`plan` is the whole workspace, with any trial put down among its options. Its sections are read through
    it, and are named so that they are saved, kept up to date and listed in a report.
    Only the command says that the work `can_wait`, or that it does not show `each_choice_in_each_case`."""

    compare: Compare
    operation: Operation
    demand: SavedDemand
    line: Line
    target: Goals
    costs: Prices
    plan: Workspace
    yardsticks: Mapping[str, Yardstick]
    can_wait: CanWait | None = None
    each_choice_in_each_case: bool = True
