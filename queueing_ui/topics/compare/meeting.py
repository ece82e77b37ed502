"""Today and its options, each choice in each case, worked out one at a time."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from queueing_core import InputError
from queueing_core.base import work
from queueing_ui.kit.blocks import assumptions_that_moved
from queueing_ui.kit.memory import remembered
from queueing_ui.kit.numbers import listed
from queueing_ui.kit.option import Option, Tried, applied, changed_paths, in_words, role_of
from queueing_ui.kit.workspace import Workspace
from queueing_ui.kit.yardstick import CASE, CHOICE, ON_OTHER_TERMS, Standing, Yardstick
from queueing_ui.topics.compare.inputs import MOST_CASES, MOST_CHOICES, CompareInputs
from queueing_ui.topics.compare.ordinary_weeks import MOST_ROWS
from queueing_ui.topics.line.measures import explain

TRIAL = "Not pinned yet"
TODAYS_KEY = 0
_MOST_NAMED = 3
_MOST = {CHOICE: MOST_CHOICES, CASE: MOST_CASES}


class Row(NamedTuple):
    """Today's has no `option`. One that has a `problem` is not `tried`. One that `is_suggested` is not among
    the user's options until it is edited."""

    name: str
    option: Option | None = None
    role: str = CHOICE
    tried: Tried | None = None
    words: Sequence[str] = ()
    problem: str = ""
    is_suggested: bool = False

    @property
    def key(self) -> int:
        return self.option.key if self.option else TODAYS_KEY

    @property
    def is_empty(self) -> bool:
        """Whether it is an option that changes nothing yet."""
        option = self.option
        return option is not None and not option.values and not any(text for _, text in option.said)


class Pair(NamedTuple):
    """The keys of a choice and of a case. Today is both a choice and the expected case."""

    choice: int = TODAYS_KEY
    case: int = TODAYS_KEY


def yardstick_in_use(plan: Workspace, yardsticks: Mapping[str, Yardstick]) -> Yardstick:
    """As it was chosen, or else that of the options, or of what the user has worked on."""
    if plan.compare.showing in yardsticks:
        return yardsticks[plan.compare.showing]
    with_options = [row.yardstick for row in plan.compare.options if row.yardstick in yardsticks]
    worked_on = [name for name, each in yardsticks.items() if each.is_worked_on(plan.inputs(each.inputs))]
    return yardsticks[next(iter([*with_options, *worked_on]), "line")]


def suggested_options(plan: Workspace, yardstick: Yardstick) -> list[Option]:
    """Until Today is fixed. Their keys are those that they get when they are added."""
    if plan.compare.today_is_fixed or plan.compare.options:
        return []
    suggested = yardstick.suggested(plan.inputs(yardstick.inputs))
    return [
        Option(key, yardstick.name, name, CHOICE, said)
        for key, (name, said) in enumerate(suggested.items(), 1)
    ]


class Meeting:
    """`results` fill up as the `pending` pairs are worked out. Each is a standing, or why there is none."""

    def __init__(self, inputs: CompareInputs) -> None:
        self.inputs = inputs
        self.today = inputs.plan
        self.yardstick = yardstick_in_use(inputs.plan, inputs.yardsticks)
        self.todays_inputs = self._inputs_in(self.today)
        self.rows = self._rows()
        self.results: dict[Pair, Standing | str] = {}
        self._standing = remembered(self.yardstick.standing, MOST_ROWS)
        self._tried: dict[Pair, Tried] = {}
        for choice, case in self._pairs():
            self._prepare(choice, case)

    def _inputs_in(self, workspace: Workspace) -> Any:
        return workspace.inputs(self.yardstick.inputs, {"can_wait": self.inputs.can_wait})

    def _rows(self) -> list[Row]:
        compare = self.today.compare
        rows = [Row(compare.today_name or "Today", tried=Tried(self.today))]
        for option in suggested_options(self.today, self.yardstick):
            rows.append(self._row(option, rows)._replace(is_suggested=True))
        options = compare.read()
        for option in options:
            if option.name and self.yardstick.judges(option.yardstick):
                rows.append(self._row(option, rows))
        trials = [self._row(option, rows) for option in options if not option.name]
        return rows + [row for row in trials if self._is_worth_showing(row, rows)]

    def _row(self, option: Option, earlier: Sequence[Row]) -> Row:
        yardstick, name = self.yardstick, option.name or TRIAL
        if any(row.name == name for row in earlier):
            name = f"{name} ({option.key})"
        made_by = (
            yardstick if yardstick.judges(option.yardstick) else self.inputs.yardsticks.get(option.yardstick)
        )
        try:
            tried = applied(option, made_by or yardstick, Tried(self.today))
        except InputError as error:
            return Row(name, option, option.role or CHOICE, problem=explain(error))
        role = role_of(option, yardstick, self.today, tried)
        if problem := self._left_out_of(option, tried.workspace):
            return Row(name, option, role, problem=problem)
        if option.name and sum(row.role == role for row in earlier[1:]) >= _MOST[role]:
            return Row(
                name, option, role, problem=f"It is past the limit of {_MOST[role]} {role}s. Remove another."
            )
        return Row(name, option, role, tried, in_words(yardstick, self.today, tried))

    def _left_out_of(self, option: Option, tried: Workspace) -> str:
        """Such an option would otherwise look as if its change did nothing."""
        labels = [
            f"“{tried.spec(path).label}”"
            for path in self.yardstick.leaves_out
            if tried.is_given(path) and tried.get(path) != self.today.get(path)
        ]
        if not labels:
            return ""
        own = self.inputs.yardsticks.get(option.yardstick, self.yardstick)
        remedy = "" if own is self.yardstick else f" To judge it, compare by “{own.title}”."
        return f"These figures take no account of {listed(labels, _MOST_NAMED)}.{remedy}"

    def _is_worth_showing(self, trial: Row, others: Sequence[Row]) -> bool:
        """Not if it is about something else, or only the example, or the same as an option."""
        if not trial.tried:
            return bool(trial.option and self.yardstick.judges(trial.option.yardstick))
        workspace = trial.tried.workspace
        paths = [path for path in changed_paths(self.today, workspace) if self.yardstick.reads(path)]
        is_new = not any(row.words == trial.words for row in others)
        return is_new and any(map(workspace.is_given, paths))

    def with_role(self, role: str) -> list[Row]:
        """Those that can be worked out, with Today first."""
        return [
            self.rows[0],
            *(row for row in self.rows[1:] if row.role == role and row.tried and not row.is_empty),
        ]

    def _pairs(self) -> list[tuple[Row, Row]]:
        """Each row of the table first, and then each choice in each case."""
        today = self.rows[0]
        choices = self.with_role(CHOICE)[1:]
        cases = self.with_role(CASE)[1:] if self.inputs.each_choice_in_each_case else []
        in_order = [row for row in self.rows[1:] if row.tried and not row.is_empty]
        alone = [(today, row) if row.role == CASE else (row, today) for row in in_order]
        return [(today, today), *alone, *((choice, case) for case in cases for choice in choices)]

    def _prepare(self, choice: Row, case: Row) -> None:
        pair, tried = Pair(choice.key, case.key), choice.tried
        assert tried and case.tried
        try:
            if case.option:
                tried = applied(case.option, self.yardstick, tried) if choice.option else case.tried
        except InputError as error:
            self.results[pair] = explain(error)
            return
        self._tried[pair] = tried
        follows_today = pair == Pair() or Pair() in self.results
        if follows_today and self._standing.is_known(*self._arguments(pair)):
            self._work_out(pair)

    def _arguments(self, pair: Pair) -> tuple[Any, Any, Any]:
        tried = self._tried[pair]
        return self.todays_inputs, self._inputs_in(tried.workspace), tried.terms

    def _work_out(self, pair: Pair) -> None:
        try:
            self.results[pair] = self._on_todays_terms(pair, self._standing(*self._arguments(pair)))
        except InputError as error:
            self.results[pair] = explain(error)

    def _on_todays_terms(self, pair: Pair, standing: Standing) -> Standing:
        """Other hours may bring other usual shifts, which would pass for their saving."""
        today = self.results.get(Pair())
        moved = (
            assumptions_that_moved(today.premises, standing.premises) if isinstance(today, Standing) else []
        )
        if not moved:
            return standing
        remarks = [*standing.remarks, *(f"moves an assumption too. {each}" for each in moved)]
        if standing.fault or not self.has_another_aim(self._tried[pair]):
            return replace(standing, remarks=remarks)
        return replace(standing, remarks=remarks, fault=ON_OTHER_TERMS, is_judged=False)

    def has_another_aim(self, tried: Tried) -> bool:
        return any(
            path in self.yardstick.aims and tried.workspace.get(path) != self.today.get(path)
            for path in changed_paths(self.today, tried.workspace)
        )

    @property
    def pending(self) -> list[Pair]:
        return [pair for pair in self._tried if pair not in self.results]

    def work_for(self, seconds: float) -> bool:
        """On one pair at least. Whether it took all that time."""
        ends = time.monotonic() + seconds
        for pair in self.pending:
            self._work_out(pair)
            if time.monotonic() > ends:
                return True
        return False

    def work_out_all(self) -> None:
        for pair in work.steps(self.pending):
            self._work_out(pair)


def pair_of(row: Row) -> Pair:
    """A choice in the expected case, or Today in a case."""
    return Pair(case=row.key) if row.role == CASE else Pair(choice=row.key)


@remembered
def meeting_of(inputs: CompareInputs) -> Meeting:
    return Meeting(inputs)
